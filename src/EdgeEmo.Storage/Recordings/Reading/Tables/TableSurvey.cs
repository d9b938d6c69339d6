using EdgeEmo.Core;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>A first look at a table's samples, which shows their timing and their unit.</summary>
internal sealed class TableSurvey
{
    private const int MaxRows = 4096;

    private readonly TableColumns _columns;
    private readonly RunningStatistics[] _channels;

    public TableSurvey(TableHead head, TableColumns columns)
    {
        _columns = columns;
        _channels = [.. columns.Electrodes.Select(_ => new RunningStatistics())];
        using var rows = new TableRows(head, columns, new RecordingNotes());
        var values = new double[_channels.Length];
        while (Rows.Count < MaxRows && rows.TryRead(values, out var row))
        {
            Rows.Add(row);
            for (var i = 0; i < values.Length; i++)
            {
                _channels[i].Push(values[i]);
            }
        }

        if (Rows.Count == 0)
        {
            throw new InputException(
                $"{head.Path} holds no samples: {rows.FirstDamage ?? "no row below the header has EEG"}. "
                    + "Check how it was exported."
            );
        }

        // So many are no accident: the numbers are written in a way that is not understood.
        if (rows.DamagedRows > Math.Max(Rows.Count, 10))
        {
            throw new InputException(
                $"Most rows of {head.Path} cannot be read: {rows.FirstDamage}. "
                    + "Save it with a plain number in every electrode's cell."
            );
        }
    }

    public List<SampleRow> Rows { get; } = [];

    /// <summary>For each electrode, the microvolts in one unit of its column.</summary>
    public double[] Units(double? layoutUnit, string? titleUnit, RecordingNotes notes)
    {
        // "emotiv" is the headset's own name for about a microvolt, and survives any rescaling by a script.
        var isVague = string.Equals(titleUnit, "emotiv", StringComparison.OrdinalIgnoreCase);
        var common = layoutUnit ?? (isVague ? null : VoltageUnit.Microvolts(titleUnit));
        var declared = _columns
            .Electrodes.Select(column => VoltageUnit.Microvolts(_columns.Labels[column].Unit) ?? common)
            .ToArray();
        var undeclared = _channels.Where((_, i) => declared[i] is null).ToList();
        var guessed =
            undeclared.Count == 0 ? 1 : Guess(undeclared.Select(Level).Median(), undeclared.Select(Spread).Median());
        if (guessed > 1)
        {
            notes.Warn(VoltageUnit.Guessed(guessed));
        }

        var units = declared.Select(unit => unit ?? guessed).ToArray();
        var level = _channels.Zip(units, (channel, unit) => Level(channel) * unit).Median();
        var spread = _channels.Zip(units, (channel, unit) => Spread(channel) * unit).Median();
        if (Guess(level, spread) > 1)
        {
            notes.Warn(VoltageUnit.Doubted);
        }
        else if (undeclared.Count > 0 && LooksLikeCounts(level, spread, undeclared))
        {
            notes.Warn(
                "The file gives no unit, and its values look more like raw counts or nanovolts than microvolts. "
                    + "They were not converted. Divide an EPOC's counts by 1.95, or give a unit as in 'O1 (nV)'."
            );
        }

        return units;
    }

    // An EPOC's counts rest near 8192, the middle of 14 bits. Nanovolts spread by thousands in every channel.
    private static bool LooksLikeCounts(double level, double spread, List<RunningStatistics> channels) =>
        level is > 7600 and < 9000 || (spread > 10_000 && channels.Min(Spread) > 5000);

    private static double Level(RunningStatistics channel) => Math.Abs(channel.Mean);

    private static double Spread(RunningStatistics channel) =>
        channel.Count < 16 ? 0 : channel.PopulationStandardDeviation;

    // EEG spreads by 2 to 500 uV.
    // The level keeps a quiet channel at a headset's offset from being taken for millivolts.
    private static double Guess(double level, double spread) =>
        (level, spread) switch
        {
            (< 0.1, > 0 and < 0.001) => VoltageUnit.Volt,
            (< 100, > 0 and < 0.5) => VoltageUnit.Millivolt,
            _ => 1,
        };
}
