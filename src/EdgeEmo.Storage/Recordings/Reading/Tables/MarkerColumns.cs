using System.Text.RegularExpressions;
using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Finds a table's markers also under headings that people made up, such as "Event code" or "TRIG".</summary>
internal static partial class MarkerColumns
{
    /// <summary>
    /// Beside a column of markers under a usual heading, others like it only describe them, as EmotivPRO's MarkerIndex
    /// does.
    /// </summary>
    public static int[] Find(TableHead head, ChannelLabel[] labels, RecordingNotes notes)
    {
        int[] Where(Func<int, bool> fits) => [.. Enumerable.Range(0, labels.Length).Where(fits)];
        bool Matches(int column, Regex heading) =>
            labels[column].Role == ChannelRole.Other && heading.IsMatch(labels[column].Key) && IsCalm(head, column);

        if (Where(column => labels[column].Role == ChannelRole.Marker) is { Length: > 0 } usual)
        {
            return usual;
        }

        var madeUp = Where(column => Matches(column, EventHeading()));
        if (madeUp.Length == 0 && Where(column => Matches(column, LabelHeading())) is [var first, ..])
        {
            notes.Warn(
                $"The column {Names.Quote(labels[first].Text)} was not read. If it holds markers, head it 'marker'."
            );
        }

        return madeUp;
    }

    // A signal or a clock changes in nearly every row.
    private static bool IsCalm(TableHead head, int column)
    {
        var cells = head.Data.Select(row => row.ElementAtOrDefault(column) ?? "").ToList();
        return 4 * cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second) < cells.Count;
    }

    [GeneratedRegex("^(?!.*(time|onset|duration|latency|index|count))(.*marker|event|trig|stim|annot)")]
    private static partial Regex EventHeading();

    [GeneratedRegex("^(label|class|condition)s?$")]
    private static partial Regex LabelHeading();
}
