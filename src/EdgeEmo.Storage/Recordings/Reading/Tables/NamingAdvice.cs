using EdgeEmo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>
/// Says how to name the columns of a table that names no electrode. People paste the example, so one is given only
/// where the file shows which columns hold its EEG.
/// </summary>
internal static class NamingAdvice
{
    private const int FewestValues = 10;

    /// <summary>Where OpenBCI's guides put the electrodes of a board with 8 or 16 channels.</summary>
    private static readonly string[] OpenBciPlaces = "Fp1 Fp2 C3 C4 P7 P8 O1 O2 F7 F8 F3 F4 T7 T8 P3 P4".Split(' ');

    public static string For(TableHead head, IReadOnlyList<ChannelLabel> labels)
    {
        const string InOrder = "Name each column in order, with _ for one to skip";
        var numbered = labels.Count(label => label.IsNumberedChannel);
        if (numbered >= 2)
        {
            var advice = $"Its {numbered} channels have only numbers. Name the place of each, in order";
            return ExampleNames(numbered) is { } names
                ? $"{advice} and as they were worn, for example: --channels {string.Join(',', names)}"
                : $"{advice}, with --channels.";
        }

        if (AtEpocOffset(head) is { } epoc)
        {
            return $"{InOrder}, for example: --channels {epoc}";
        }

        return labels.Count == 0 && ByValues(head) is { } example
            ? $"{InOrder}, and the electrodes as they were worn, for example: --channels {example}"
            : $"If some hold raw EEG, name each of the {head.Width} columns in order with --channels: "
                + "an electrode, time, counter, marker, or _ for one to skip.";
    }

    // It rises, and falls in at most one row of fifty.
    public static bool LooksLikeClock(double[] values) =>
        values.Length > FewestValues
        && values[^1] > values[0]
        && values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First) <= values.Length / 50;

    private static IEnumerable<string>? ExampleNames(int count) =>
        count == Montage.Epoc.Count ? Montage.Epoc.Names
        : count <= OpenBciPlaces.Length ? OpenBciPlaces.Take(count)
        : null;

    private static string? AtEpocOffset(TableHead head)
    {
        var epoc = Montage.Epoc.Names;
        var columns = Enumerable.Range(0, head.Width).ToList();
        var isAtOffset = columns.Select(column => head.Numbers(column) is [> 3000 and < 5500, ..]).ToArray();
        var start = isAtOffset.AsSpan().IndexOf(Enumerable.Repeat(true, epoc.Count).ToArray());
        return start < 0
            ? null
            : string.Join(',', columns.Select(column => epoc.ElementAtOrDefault(column - start) ?? "_"));
    }

    private static string? ByValues(TableHead head)
    {
        var columns = Enumerable.Range(0, head.Width).Select(head.Numbers).ToArray();
        var roles = Array.ConvertAll(columns, RoleOf);
        var signals = Enumerable.Range(0, roles.Length).Where(column => roles[column] is null).ToList();

        // A motion sensor beside EEG in microvolts varies far less.
        var strong = signals.FindAll(column => columns[column].StandardDeviation() > 1);
        var electrodes = strong.Count >= 2 ? strong : signals;
        if (electrodes.Count < 2 || ExampleNames(electrodes.Count) is not { } names)
        {
            return null;
        }

        foreach (var (column, name) in electrodes.Zip(names))
        {
            roles[column] = name;
        }

        return string.Join(',', roles.Select(role => role ?? "_"));
    }

    /// <summary>Null for a column that varies as a signal does.</summary>
    private static string? RoleOf(double[] values)
    {
        var steps = values.Zip(values.Skip(1), (from, to) => to - from);
        if (values.Distinct().Count() <= FewestValues)
        {
            return "_";
        }

        if (2 * steps.Count(step => step is 1 or 2) > values.Length && values.All(double.IsInteger))
        {
            return values[0] > StampRate.EarliestUnixSeconds ? "time" : "counter";
        }

        return LooksLikeClock(values) ? "time" : null;
    }
}
