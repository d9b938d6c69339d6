using EdgeEmo.Core;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>Bare numbers. Fourteen columns are taken for an EPOC's; any others need names from the user.</summary>
internal static class HeaderlessLayout
{
    private const string Name = "headerless";

    public static TableLayout? Recognise(TableHead head, ReadOptions options)
    {
        if (head.Headings.Length > 0)
        {
            return null;
        }

        if (head.Data.Count == 0)
        {
            throw new InputException(
                $"{head.Path} is no recording that can be read: "
                    + $"it starts with {Names.Quote(head.Title.Split('\n')[0])} and has no rows of numbers. "
                    + "Give an EDF or BDF file, or a table with a column for each electrode."
            );
        }

        if (options.Channels is { Count: > 0 })
        {
            return new TableLayout(Name, [.. Enumerable.Repeat("", head.Width)]) { RateHz = head.TitleRateHz };
        }

        if (head.Width == Montage.Epoc.Count && !LooksLikeClock(head.Numbers(0)))
        {
            var warning =
                $"The file has no header: the EPOC's order was assumed ({Montage.Epoc}). Give another with --channels.";
            return new TableLayout(Name, Montage.Epoc.Names) { RateHz = head.TitleRateHz, Warning = warning };
        }

        throw new InputException(
            $"{head.Path} has {head.Width} columns and no header, so they cannot be told apart. {NamingAdvice(head)}"
        );
    }

    /// <summary>
    /// An example that fits the file: if 14 neighbouring columns rest near an EPOC's offset, it names those.
    /// </summary>
    public static string NamingAdvice(TableHead head)
    {
        var epoc = Montage.Epoc.Names;
        var columns = Enumerable.Range(0, head.Width).ToList();
        var isAtOffset = columns.Select(column => head.Numbers(column) is [> 3000 and < 5500, ..]).ToArray();
        var start = isAtOffset.AsSpan().IndexOf(Enumerable.Repeat(true, epoc.Count).ToArray());
        var example =
            start < 0
                ? "time,_,AF3,AF4"
                : string.Join(',', columns.Select(column => epoc.ElementAtOrDefault(column - start) ?? "_"));
        return $"Name each column in order, with _ for one to skip, for example: --channels {example}";
    }

    // It rises, and falls in at most one row of fifty.
    private static bool LooksLikeClock(double[] values) =>
        values.Length > 10
        && values[^1] > values[0]
        && values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First) <= values.Length / 50;
}
