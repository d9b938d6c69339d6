namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The mean of a number since it was last shown, in coarse steps.</summary>
internal sealed class RoundedMean(int stepHundredths)
{
    /// <summary>More than half a step, or a value on the border between two would show each in turn.</summary>
    private const double StepsToMove = 0.8;

    private double _sumHundredths;
    private int _count;

    /// <summary>A second with no value starts the mean afresh.</summary>
    public void Add(double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            _sumHundredths += 100 * number;
            _count++;
        }
        else
        {
            Restart();
        }
    }

    public void Restart()
    {
        _sumHundredths = 0;
        _count = 0;
    }

    /// <summary>What to show next, in hundredths.</summary>
    public int? After(int? shown)
    {
        if (_count == 0)
        {
            return null;
        }

        var mean = _sumHundredths / _count;
        var staysPut = shown is { } last && Math.Abs(mean - last) < StepsToMove * stepHundredths;
        return staysPut ? shown : stepHundredths * (int)Math.Round(mean / stepHundredths);
    }
}
