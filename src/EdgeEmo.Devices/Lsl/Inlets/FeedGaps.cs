using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Inlets;

/// <summary>
/// Finds lost samples from a stream's stamps. Where those count whole periods, it finds each one at once. Many senders
/// stamp what they pass on with the time of day instead; a late stamp then proves nothing until the lag has lasted.
/// </summary>
internal sealed class FeedGaps(double rateHz)
{
    private const double TolerancePeriods = 0.25;

    /// <summary>How long stamps must be even again before a single one is believed.</summary>
    private const double DoubtSeconds = 10;

    private readonly LagWatch _lag = new(rateHz);
    private double _previous = double.NaN;
    private int _doubtedSamples;

    public long LostBefore(double stamp)
    {
        var stepSeconds = stamp - _previous;
        _previous = stamp;
        if (double.IsNaN(stepSeconds) || Math.Abs(stepSeconds) > LagWatch.LongestGapSeconds)
        {
            // The first sample, or the sender's clock was set. So long a loss would have been a silence.
            _lag.Reset();
            return 0;
        }

        var periods = Math.Round(stepSeconds * rateHz);
        var isEven = periods >= 1 && Math.Abs((stepSeconds * rateHz) - periods) <= TolerancePeriods;
        _doubtedSamples = isEven ? Math.Max(0, _doubtedSamples - 1) : (int)(DoubtSeconds * rateHz);
        var lost = _doubtedSamples == 0 ? (long)periods - 1 : 0;
        _lag.Skip(lost);
        return lost + _lag.LostBefore(stamp);
    }

    public void Reset() => _previous = double.NaN;
}
