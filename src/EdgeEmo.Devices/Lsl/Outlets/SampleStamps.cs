namespace EdgeEmo.Devices.Lsl.Outlets;

/// <summary>
/// Gives even stamps to samples that arrive unevenly. A sample can be delayed but never early, so the stamps count
/// periods and lean towards the earliest arrivals. That also follows the drift of the headset's own clock.
/// </summary>
/// <param name="followsArrival">False for a replay, whose stamps only count on from its first sample.</param>
internal sealed class SampleStamps(double rateHz, bool followsArrival)
{
    // As shares of a period, for each sample.
    private const double MostEarlier = 0.2;
    private const double MostLater = 0.002;

    private const double LongestLagSeconds = 2;

    private bool _hasBegun;

    public double Latest { get; private set; }

    public double Next(double arrivalSeconds, long lostBefore)
    {
        var counted = Latest + ((1 + lostBefore) / rateHz);
        var lag = followsArrival ? arrivalSeconds - counted : 0;
        Latest =
            !_hasBegun || lag > LongestLagSeconds
                ? arrivalSeconds
                : counted + Math.Clamp(lag, -MostEarlier / rateHz, MostLater / rateHz);
        _hasBegun = true;
        return Latest;
    }
}
