using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Settles a table's rate, and whether its time stamps or its counter can show gaps.</summary>
internal sealed class TableTiming
{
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
        IReadOnlyList<Row> rows,
        double? givenHz,
        RecordingNotes notes
    )
    {
        var stamped = rows.Where(row => !double.IsNaN(row.Stamp)).ToList();
        var period = Period(stamped);
        SecondsPerUnit = period is null
            ? double.NaN
            : UnitOf(columns.Labels[columns.Time], stamped[0].Stamp, period.Value);
        var measuredHz =
            1 / (period * SecondsPerUnit) is { } hz && double.IsFinite(hz)
                ? Nominal(hz, isComputed: stamped[0].Stamp == 0)
                : (double?)null;
        bool FitsStamps(double? rateHz) => Math.Abs((measuredHz / rateHz ?? 0) - 1) < 0.05;

        var counter = CounterGaps.Learn(rows);
        var isContradicted = measuredHz is not null && !FitsStamps(layout.RateHz);
        var knownHz = (isContradicted ? givenHz : null) ?? layout.RateHz ?? givenHz ?? measuredHz;
        RateHz = notes.CheckRate(path, knownHz ?? (counter?.Cycle == 256 ? 256 : layout.UsualRateHz), givenHz);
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
                $"The time stamps suggest {measuredHz} Hz, not the {RateHz} Hz that was used, so they were ignored. If they are right, give --rate {measuredHz}."
            );
        }
        else if (columns.Time >= 0 && rows.Count > RateHz && layout.RateHz is null)
        {
            notes.Warn(
                $"The column {Core.Names.Quote(columns.Labels[columns.Time].Text)} holds no usable times, so gaps in it cannot be seen."
            );
        }
    }

    public double RateHz { get; }

    /// <summary>The length of one unit of the time column; NaN if unknown.</summary>
    public double SecondsPerUnit { get; }

    public StampGaps? Stamps { get; }

    public CounterGaps? Counter { get; }

    /// <summary>The time from one sample to the next, unmoved by holes, jitter, bursts and coarse clocks.</summary>
    private static double? Period(List<Row> rows)
    {
        static double Slope(Row from, Row to) => (to.Stamp - from.Stamp) / (to.Index - from.Index);

        var steps = rows.Zip(rows.Skip(1), Slope).ToArray();
        var usual = steps.Median();
        if (
            usual > 0
            && steps.All(step => step > 0.6 * usual)
            && steps.Count(step => step < 1.3 * usual) > 0.8 * steps.Length
        )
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

        // Steps of exactly 1 could be milliseconds, seconds or row numbers.
        return unit is "s" or "sec" or "seconds" || firstStamp is > 1e9 and < 4e9 ? 1
            : period == 1 && firstStamp < 1e12 ? double.NaN
            : StampUnits.FirstOrDefault(seconds => 1 / (period * seconds) is >= 20 and < 5000, 1);
    }

    // A headset's clock and a computer's differ a little. Times that start at 0 were computed from the rate, and are exact.
    private static double Nominal(double measuredHz, bool isComputed)
    {
        var nearest = CommonRatesHz.MinBy(rateHz => Math.Abs(rateHz - measuredHz));
        return Math.Abs((measuredHz / nearest) - 1) < (isComputed ? 0.001 : 0.01) ? nearest : Math.Round(measuredHz, 2);
    }
}
