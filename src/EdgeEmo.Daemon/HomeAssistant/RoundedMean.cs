namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The mean of a number since it was last shown, in coarse steps.</summary>
/// <param name="step">In hundredths.</param>
internal sealed class RoundedMean(int step)
{
    /// <summary>More than half a step, or a value on the border between two would show each in turn.</summary>
    private const double StepsToMove = 0.8;

    private double _sum;
    private int _count;

    /// <summary>A second with no value starts the mean afresh.</summary>
    public void Add(double? value) =>
        (_sum, _count) = value is { } number && double.IsFinite(number) ? (_sum + (100 * number), _count + 1) : (0, 0);

    public void Restart() => Add(null);

    /// <summary>What to show next, in hundredths.</summary>
    public int? After(int? shown) =>
        _count == 0 ? null
        : shown is { } last && Math.Abs((_sum / _count) - last) < StepsToMove * step ? last
        : step * (int)Math.Round(_sum / _count / step);
}
