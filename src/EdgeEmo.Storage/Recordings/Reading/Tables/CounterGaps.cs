namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Finds lost samples from a headset's packet counter.</summary>
/// <param name="Cycle">How many values the counter goes through; null if it was never seen to start again.</param>
internal sealed record CounterGaps(int? Cycle)
{
    private const int LongestJump = 1 << 20;
    private const int BatteryStep = 128;
    private const double LeastRisingShare = 0.7;

    /// <summary>So many steps are of exactly one even when most samples were lost.</summary>
    private const double LeastCountingShare = 0.2;

    /// <summary>The rate of an Emotiv headset with this counter, which starts again every second.</summary>
    public double? EmotivRateHz => Cycle is { } cycle ? (cycle == 256 ? 256 : 128) : null;

    /// <summary>Null unless the column really counts.</summary>
    public static CounterGaps? Learn(IReadOnlyList<SampleRow> rows)
    {
        var steps = rows.Zip(rows.Skip(1), (from, to) => (From: from.Counter, To: to.Counter)).ToList();
        var counted = steps.FindAll(step => step.To == step.From + 1);
        var rising = steps.Count(step => step.To > step.From);
        if (rising <= LeastRisingShare * steps.Count || counted.Count <= LeastCountingShare * steps.Count)
        {
            return null;
        }

        // The first EPOC sends its battery level, a number above 127, as a 129th step.
        var top = counted.Max(step => step.To);
        var range = top > BatteryStep ? 256 : BatteryStep;
        var hasBatteryStep = range == BatteryStep && rows.Any(row => row.Counter >= BatteryStep);

        // The last values may have been lost in every cycle, but hardly in a file that loses little.
        var restarts = steps.Count(step => step.To < step.From);
        var unseenValues = range - 1 - rows.Max(row => row.Counter < range ? row.Counter : 0);
        var lostShare = 1 - ((double)counted.Count / rising);
        var reachesRange = top < range || top == BatteryStep;
        var countsFromOne = steps.Count(step => step is (BatteryStep, 1)) == restarts && top == BatteryStep;
        var isCycle =
            restarts > 0 && reachesRange && !countsFromOne && Math.Pow(lostShare, unseenValues * restarts) > 0.001;
        return new CounterGaps(isCycle ? range + (hasBatteryStep ? 1 : 0) : null);
    }

    /// <summary>The samples that are missing between two rows with these counters.</summary>
    public long LostBetween(double from, double to)
    {
        var step = Cycle is { } cycle ? Math.Min(to, cycle - 1) - Math.Min(from, cycle - 1) : to - from;
        if (step < 0)
        {
            step += Cycle ?? 0;
        }

        return step is > 1 and < LongestJump ? (long)step - 1 : 0;
    }

    /// <summary>The rows with indexes that count the lost samples too.</summary>
    public List<SampleRow> Spread(IReadOnlyList<SampleRow> rows)
    {
        List<SampleRow> spread = [rows[0]];
        foreach (var (from, to) in rows.Zip(rows.Skip(1)))
        {
            var step = Math.Max(to.Index - from.Index, 1 + LostBetween(from.Counter, to.Counter));
            spread.Add(to with { Index = spread[^1].Index + step });
        }

        return spread;
    }
}
