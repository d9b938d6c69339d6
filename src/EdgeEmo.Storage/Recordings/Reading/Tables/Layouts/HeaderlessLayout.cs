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

        var layout = new TableLayout(Name, Montage.Epoc.Names) { RateHz = head.TitleRateHz, HasHeaderRow = false };
        if (options.Channels is { Count: > 0 } names)
        {
            var width = names.Count == head.LongRowWidth ? names.Count : head.Width;
            return layout with { Headings = [.. Enumerable.Repeat("", width)] };
        }

        if (head.Width == Montage.Epoc.Count && !NamingAdvice.LooksLikeClock(head.Numbers(0)))
        {
            var warning =
                $"The file has no header: the EPOC's order was assumed ({Montage.Epoc}). Give another with --channels.";
            return layout with { Warning = warning };
        }

        throw new InputException(
            $"{head.Path} has {head.Width} columns and no header, so they cannot be told apart. "
                + NamingAdvice.For(head, labels: [])
        );
    }
}
