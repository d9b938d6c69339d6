using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Settles a table's rate, and whether its time stamps or its counter can show gaps.</summary>
internal sealed class TableTiming
{
    /// <summary>The year 2001. A stamp from here to <see cref="LatestUnixSeconds"/> is taken for Unix time.</summary>
    public const double EarliestUnixSeconds = 1e9;

    private const double LatestUnixSeconds = 4e9;
    private const double EarliestUnixMilliseconds = 1000 * EarliestUnixSeconds;

    /// <summary>The share by which the stamps may differ from a rate and still agree with it.</summary>
    private const double RateTolerance = 0.05;

    private static readonly double[] CommonRatesHz =
    [
        100,
        125,
        128,
        160,
        200,
        220,
        250,
        256,
        300,
        500,
        512,
        600,
        1000,
        1024,
        2000,
        2048,
    ];

    /// <summary>Seconds, milliseconds, microseconds, nanoseconds, and a spreadsheet's days.</summary>
    private static readonly double[] StampUnits = [1, 1e-3, 1e-6, 1e-9, 86400];

    public TableTiming(
        string path,
        TableLayout layout,
        TableColumns columns,
        IReadOnlyList<SampleRow> rows,
        double? givenHz,
        RecordingNotes notes
    )
    {
        var stamped = rows.Where(row => !double.IsNaN(row.Stamp)).ToList();
        var period = Period(stamped);
        SecondsPerUnit = period is null
            ? double.NaN
            : UnitOf(columns.Labels[columns.Time], stamped[0].Stamp, period.Value);
        var measuredHz = MeasuredRateHz(period * SecondsPerUnit, stamped);
        bool FitsStamps(double? rateHz) => measuredHz / rateHz is { } ratio && Math.Abs(ratio - 1) < RateTolerance;

        // The file's own rate goes before the user's, unless its stamps contradict it.
        var isContradicted = measuredHz is not null && !FitsStamps(layout.RateHz);
        var statedHz = isContradicted ? givenHz ?? layout.RateHz : layout.RateHz ?? givenHz;
        var knownHz = statedHz ?? measuredHz;
        var counter = CounterGaps.Learn(rows);
        var assumedHz = counter?.Cycle == 256 ? 256 : layout.UsualRateHz;
        RateHz = notes.CheckRate(path, knownHz ?? assumedHz, givenHz);
        if (knownHz is null)
        {
            notes.Warn($"The file gives no rate: {RateHz} Hz was assumed. Give another with --rate.");
        }

        if (FitsStamps(RateHz))
        {
            Stamps = new StampGaps(stamped, RateHz, SecondsPerUnit, notes);
            return;
        }

        Counter = counter;
        if (measuredHz is not null)
        {
            notes.Warn(
                $"The time stamps suggest {measuredHz} Hz, not the {RateHz} Hz that was used, so they were ignored. "
                    + $"If they are right, give --rate {measuredHz}."
            );
        }
        else if (columns.Time >= 0 && rows.Count > RateHz && layout.RateHz is null)
        {
            notes.Warn(
                $"The column {Core.Names.Quote(columns.Labels[columns.Time].Text)} holds no usable times, "
                    + "so gaps in it cannot be seen."
            );
        }
    }

    public double RateHz { get; }

    /// <summary>The length of one unit of the time column; NaN if unknown.</summary>
    public double SecondsPerUnit { get; }

    public StampGaps? Stamps { get; }

    public CounterGaps? Counter { get; }

    /// <summary>The time from one sample to the next, unmoved by holes, jitter, bursts and coarse clocks.</summary>
    private static double? Period(List<SampleRow> rows)
    {
        static double Slope(SampleRow from, SampleRow to) => (to.Stamp - from.Stamp) / (to.Index - from.Index);

        var steps = rows.Zip(rows.Skip(1), Slope).ToArray();
        var usual = steps.Median();
        var areEven =
            usual > 0
            && steps.All(step => step > 0.6 * usual)
            && steps.Count(step => step < 1.3 * usual) > 0.8 * steps.Length;
        if (areEven)
        {
            return steps.Where(step => step < 1.5 * usual).Average();
        }

        // Uneven stamps are right only over longer stretches, from one change of the stamp to a later one.
        var changes = rows.Where((row, i) => i > 0 && row.Stamp != rows[i - 1].Stamp).ToList();
        var reach = Math.Clamp(changes.Count / 6, 1, 256);
        var period = changes.Zip(changes.Skip(reach), Slope).Median();
        return period > 0 ? period : null;
    }

    private static double UnitOf(ChannelLabel label, double firstStamp, double period)
    {
        var unit = label.Unit?.ToLowerInvariant();
        if (unit is "ms" || label.Key.EndsWith("ms", StringComparison.Ordinal))
        {
            return 1e-3;
        }

        if (unit is "s" or "sec" or "seconds" || firstStamp is > EarliestUnixSeconds and < LatestUnixSeconds)
        {
            return 1;
        }

        // Steps of exactly 1 could be milliseconds, seconds or row numbers.
        if (period == 1 && firstStamp < EarliestUnixMilliseconds)
        {
            return double.NaN;
        }

        // The first unit that gives a rate which EEG could have.
        return StampUnits.FirstOrDefault(seconds => 1 / (period * seconds) is >= 20 and < 5000, 1);
    }

    private static double? MeasuredRateHz(double? periodSeconds, List<SampleRow> stamped)
    {
        if (1 / periodSeconds is not { } rateHz || !double.IsFinite(rateHz))
        {
            return null;
        }

        // A headset's clock and a computer's differ a little.
        // Times that start at 0 were computed from the rate, and are exact.
        var tolerance = stamped[0].Stamp == 0 ? 0.001 : 0.01;
        var nearest = CommonRatesHz.MinBy(common => Math.Abs(common - rateHz));
        return Math.Abs((rateHz / nearest) - 1) < tolerance ? nearest : Math.Round(rateHz, 2);
    }
}
