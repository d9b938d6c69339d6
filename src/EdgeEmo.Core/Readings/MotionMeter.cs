namespace EdgeEmo.Core.Readings;

/// <summary>How much a motion sensor's readings vary within a second. A compass is left out.</summary>
internal sealed class MotionMeter(IReadOnlyList<string> names)
{
    private readonly int[] _channels =
    [
        .. Enumerable.Range(0, names.Count).Where(i => !names[i].StartsWith("Mag", StringComparison.Ordinal)),
    ];
    private readonly (long Sum, long Squares)[] _totals = new (long, long)[names.Count];
    private int _count;

    public void Add(ReadOnlySpan<short> readings)
    {
        foreach (var channel in _channels)
        {
            _totals[channel].Sum += readings[channel];
            _totals[channel].Squares += readings[channel] * readings[channel];
        }

        _count++;
    }

    /// <summary>The mean deviation of what was added since the last call. Null with no sensor or no reading.</summary>
    public float? Take()
    {
        var deviations = 0.0;
        foreach (var channel in _channels)
        {
            var mean = (double)_totals[channel].Sum / _count;
            deviations += Math.Sqrt(Math.Max(0, ((double)_totals[channel].Squares / _count) - (mean * mean)));
        }

        var isKnown = _count > 0 && _channels.Length > 0;
        Array.Clear(_totals);
        _count = 0;
        return isKnown ? (float)(deviations / _channels.Length) : null;
    }
}
