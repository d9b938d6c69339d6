namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Finds lost samples from a headset's packet counter, in a table without usable time stamps.</summary>
internal sealed class CounterGaps
{
    private const int LongestJump = 1 << 20;
    private const double LeastCountingShare = 0.7;

    private double _previous = double.NaN;

    private CounterGaps(int? cycle) => Cycle = cycle;

    /// <summary>How many values the counter goes through; null if it was never seen to start again.</summary>
    public int? Cycle { get; }

    /// <summary>Null unless the column really counts.</summary>
    public static CounterGaps? Learn(IReadOnlyList<SampleRow> rows)
    {
        var steps = rows.Zip(rows.Skip(1), (from, to) => (From: from.Counter, To: to.Counter)).ToList();
        var counted = steps.FindAll(step => step.To == step.From + 1);
        if (counted.Count <= LeastCountingShare * steps.Count)
        {
            return null;
        }

        // The first EPOC sends its battery level, a number above 127, as a 129th step.
        var top = counted.Max(step => step.To);
        var hasBatteryStep = top == 127 && rows.Any(row => row.Counter > top);
        var cycle = top + (hasBatteryStep ? 2 : 1);
        var hasStartedAgain = steps.Exists(step => step.To < step.From);
        return new CounterGaps(hasStartedAgain && cycle is 128 or 129 or 256 ? (int)cycle : null);
    }

    public long LostBefore(double counter)
    {
        if (Cycle is { } cycle)
        {
            counter = Math.Min(counter, cycle - 1);
        }

        var step = counter - _previous;
        _previous = counter;
        if (step < 0)
        {
            step += Cycle ?? 0;
        }

        return step is > 1 and < LongestJump ? (long)step - 1 : 0;
    }
}
