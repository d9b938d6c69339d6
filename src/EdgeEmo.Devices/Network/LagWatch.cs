namespace EdgeEmo.Devices.Network;

/// <summary>
/// Finds loss among samples whose times are uneven. A delay is made up for and a loss is not, so it compares the least
/// lag of one stretch with that of the stretch before. It thus reports a loss up to two stretches late.
/// </summary>
internal sealed class LagWatch(double rateHz)
{
    public const double LongestGapSeconds = 10;

    private const double StretchSeconds = 2;
    private const double ShortestGapSeconds = 0.2;

    private double? _stretchStart;
    private double _leastLag = double.PositiveInfinity;
    private double _leastLagBefore = double.PositiveInfinity;
    private long _samples;

    /// <summary>Takes the time of the next sample.</summary>
    public long LostBefore(double seconds)
    {
        var rise = 0.0;
        _stretchStart ??= seconds;
        if (seconds - _stretchStart >= StretchSeconds)
        {
            rise = _leastLag - _leastLagBefore;
            _leastLagBefore = _leastLag;
            _leastLag = double.PositiveInfinity;
            _stretchStart = seconds;
        }

        _leastLag = Math.Min(_leastLag, seconds - (_samples / rateHz));
        _samples++;
        return rise > ShortestGapSeconds ? (long)Math.Round(Math.Min(rise, LongestGapSeconds) * rateHz) : 0;
    }

    /// <summary>For a loss that was found in another way.</summary>
    public void Skip(long lostSamples) => _samples += lostSamples;

    public void Reset()
    {
        _stretchStart = null;
        _leastLag = double.PositiveInfinity;
        _leastLagBefore = double.PositiveInfinity;
    }
}
