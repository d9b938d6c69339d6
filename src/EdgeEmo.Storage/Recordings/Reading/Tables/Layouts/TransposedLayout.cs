using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>A row for each electrode, as EEGLAB and MATLAB write by default. It cannot be streamed.</summary>
internal static class TransposedLayout
{
    /// <summary>More columns than any recorder's electrodes and other signals fill.</summary>
    private const int ManyColumns = 2 * Limits.Electrodes;

    /// <summary>As in a table of time, electrode and value, which holds no run of samples in a row.</summary>
    private const int FewColumns = 5;

    /// <summary>Refuses such a table, and gives null for any other.</summary>
    public static TableLayout? Recognise(TableHead head, ReadOptions options)
    {
        static bool IsElectrode(string cell) => ChannelLabel.Parse(cell).Electrode is not null;

        if (head.Headings.Any(IsElectrode))
        {
            return null;
        }

        var named = head.Data.Where(row => row.Take(2).Any(IsElectrode)).DistinctBy(row => row.First(IsElectrode));
        var startsWithNames = named.Count() >= 2;
        var isWiderThanLong = head.Headings.Length == 0 && head.Width > Math.Max(ManyColumns, head.Data.Count);
        if (options.Channels is { Count: > 0 } && options.Channels.Count != head.Data.Count && !startsWithNames)
        {
            return null;
        }

        if (startsWithNames && head.Width <= FewColumns && head.Data.Count > named.Count() + 1)
        {
            throw new InputException(
                $"{head.Path} has a row for each electrode at each moment. "
                    + "Pivot it, so that each row is a sample and each column an electrode."
            );
        }

        return startsWithNames || isWiderThanLong
            ? throw new InputException($"{head.Path} has its electrodes in rows. {ForeignFormats.TransposeAdvice}")
            : null;
    }
}
