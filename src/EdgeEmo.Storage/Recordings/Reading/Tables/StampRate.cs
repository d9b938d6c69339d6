using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>The rate that a table's time stamps show.</summary>
/// <param name="SecondsPerUnit">The length of one unit of the time column.</param>
/// <param name="IsSharp">The steps from stamp to stamp show it, not only their mean, which lost samples lower.</param>
internal sealed record StampRate(double Hz, double SecondsPerUnit, bool IsSharp)
{
    /// <summary>The year 2001. A stamp from here to <see cref="LatestUnixSeconds"/> is taken for Unix time.</summary>
    public const double EarliestUnixSeconds = 1e9;

    private const double LatestUnixSeconds = 4e9;
    private const double EarliestUnixMilliseconds = 1000 * EarliestUnixSeconds;

    /// <summary>The share by which the stamps may differ from a rate and still agree with it.</summary>
    private const double Tolerance = 0.05;

    /// <summary>A longer step is a hole, whose length tells little of the period.</summary>
    private const int MostPeriodsInAStep = 8;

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

    /// <summary>Neither the heading nor the size of a Unix time gave the unit.</summary>
    public bool IsUnitGuessed { get; private init; }

    public bool IsCommon => CommonRatesHz.Contains(Hz);

    /// <summary>Null if the stamps show no rate.</summary>
    /// <param name="statedUnit">The seconds in one unit, if the file says.</param>
    /// <param name="claimedHz">The rates that the file and the user give.</param>
    public static StampRate? Measure(IReadOnlyList<SampleRow> rows, double? statedUnit, double?[] claimedHz)
    {
        var stamped = rows.Where(row => !double.IsNaN(row.Stamp)).ToList();
        StampRate? Of(double? period, bool isSharp) =>
            period > 0 ? FromPeriod(period.Value, stamped[0].Stamp, statedUnit, isSharp) : null;

        var steps = stamped.Zip(stamped.Skip(1), Slope).ToArray();
        if (EvenPeriod(steps) is { } even)
        {
            return Of(even, isSharp: true);
        }

        // Stamps that were rounded to hundredths or thousandths of a second lie on a grid too, with nothing lost.
        var grid = Of(GridPeriod(steps), isSharp: true);
        var isBelievable =
            grid is { IsCommon: true, Hz: not (100 or 1000) } || claimedHz.Any(hz => grid?.Fits(hz) == true);
        return isBelievable ? grid : Of(MeanPeriod(stamped), isSharp: false);
    }

    public bool Fits(double? rateHz) => Hz / rateHz is { } ratio && Math.Abs(ratio - 1) < Tolerance;

    private static double Slope(SampleRow from, SampleRow to) => (to.Stamp - from.Stamp) / (to.Index - from.Index);

    /// <summary>For stamps that are a period apart, but for a few holes.</summary>
    private static double? EvenPeriod(double[] steps)
    {
        var usual = steps.Median();
        var areEven =
            usual > 0
            && steps.All(step => step > 0.6 * usual)
            && steps.Count(step => step < 1.3 * usual) > 0.8 * steps.Length;
        return areEven ? steps.Where(step => step < 1.5 * usual).Average() : null;
    }

    /// <summary>For stamps that are a whole number of periods apart, because samples were lost all along.</summary>
    private static double? GridPeriod(double[] steps)
    {
        var shortStep = steps.Percentile(10);
        var singles = Array.FindAll(steps, step => step > 0.5 * shortStep && step < 1.5 * shortStep);
        if (singles.Length == 0)
        {
            return null;
        }

        var period = singles.Average();
        var periods = steps.Select(step => step / period).Where(count => count < MostPeriodsInAStep).ToArray();
        var longer = Array.FindAll(periods, count => count > 1.5);
        static bool AreWhole(double[] counts) =>
            counts.Count(count => count > 0.5 && Math.Abs(count - Math.Round(count)) < 0.3) > 0.9 * counts.Length;

        // The waits between a radio's bursts are longer than those that a lost sample or two leave.
        var isGrid = AreWhole(periods) && AreWhole(longer) && longer.Median() < 3.5;
        return isGrid ? period * periods.Sum() / periods.Sum(count => Math.Round(count)) : null;
    }

    /// <summary>
    /// Jitter, bursts and a coarse clock are right only over longer stretches, from one change of the stamp to a later
    /// one.
    /// </summary>
    private static double MeanPeriod(List<SampleRow> rows)
    {
        var changes = rows.Where((row, i) => i > 0 && row.Stamp != rows[i - 1].Stamp).ToList();
        var reach = Math.Clamp(changes.Count / 6, 1, 256);
        return changes.Zip(changes.Skip(reach), Slope).Median();
    }

    private static StampRate? FromPeriod(double period, double firstStamp, double? statedUnit, bool isSharp)
    {
        var unit = statedUnit ?? GuessUnit(firstStamp, period);
        var rateHz = 1 / (period * unit);
        if (!double.IsFinite(rateHz))
        {
            return null;
        }

        // A headset's clock and a computer's differ a little.
        // Times that start at 0 were computed from the rate, and are exact.
        var tolerance = firstStamp == 0 ? 0.001 : 0.01;
        var nearest = CommonRatesHz.MinBy(common => Math.Abs(common - rateHz));
        var isNear = Math.Abs((rateHz / nearest) - 1) < tolerance;
        return new StampRate(isNear ? nearest : Math.Round(rateHz, 2), unit, isSharp)
        {
            IsUnitGuessed = statedUnit is null && firstStamp < EarliestUnixSeconds,
        };
    }

    private static double GuessUnit(double firstStamp, double period)
    {
        if (firstStamp is > EarliestUnixSeconds and < LatestUnixSeconds)
        {
            return 1;
        }

        if (firstStamp is > EarliestUnixMilliseconds and < 1000 * LatestUnixSeconds)
        {
            return 1e-3;
        }

        // Steps of exactly 1 could be milliseconds, seconds or row numbers.
        if (period == 1 && firstStamp < EarliestUnixMilliseconds)
        {
            return double.NaN;
        }

        // The first unit that gives a rate which EEG could have.
        return StampUnits.FirstOrDefault(seconds => 1 / (period * seconds) is >= 20 and < 5000, 1);
    }
}
