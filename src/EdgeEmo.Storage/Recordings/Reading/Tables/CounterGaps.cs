namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Finds lost samples from a headset's packet counter, in a table without usable time stamps.</summary>
internal sealed class CounterGaps
{
    private const int LongestJump = 1 << 20;

    private double _previous = double.NaN;

    private CounterGaps(int? cycle) => Cycle = cycle;

    /// <summary>How many values the counter goes through; null if it was never seen to start again.</summary>
    public int? Cycle { get; }

    /// <summary>Null unless the column really counts.</summary>
    public static CounterGaps? Learn(IReadOnlyList<Row> rows)
    {
        var steps = rows.Zip(rows.Skip(1), (from, to) => (From: from.Counter, To: to.Counter)).ToList();
        var counted = steps.FindAll(step => step.To == step.From + 1);
        if (counted.Count <= 0.7 * steps.Count)
        {
            return null;
        }

        // The first EPOC sends its battery level, a number above 127, as a 129th step.
        var top = counted.Max(step => step.To);
        var cycle = top + (top == 127 && rows.Any(row => row.Counter > top) ? 2 : 1);
        return new CounterGaps(
            cycle is 128 or 129 or 256 && steps.Exists(step => step.To < step.From) ? (int)cycle : null
        );
    }

    public long LostBefore(double counter)
    {
        counter = Math.Min(counter, Cycle - 1 ?? double.PositiveInfinity);
        var step = counter - _previous;
        _previous = counter;
        step += step < 0 ? Cycle ?? 0 : 0;
        return step is > 1 and < LongestJump ? (long)step - 1 : 0;
    }
}
