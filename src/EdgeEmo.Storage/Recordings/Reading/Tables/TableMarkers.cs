using System.Globalization;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Holds the markers of rows that were read ahead, until the gaps before them are known.</summary>
internal sealed class TableMarkers(TableColumns columns, TableTiming timing, RecordingNotes notes)
{
    private const double LongestOffsetSeconds = 1e9;

    private readonly int[] _columns = [.. columns.Markers, .. columns.Unheaded];
    private readonly string[] _held = new string[columns.Labels.Length + 1];
    private readonly int _time = columns.First(ChannelRole.MarkerTime);
    private readonly int _duration = columns.First(ChannelRole.MarkerDuration);
    private readonly Queue<WaitingMarker> _waiting = new();

    /// <summary>What programs write on the rows that have no marker.</summary>
    public static bool MeansNoMarker(ReadOnlySpan<char> cell) =>
        TableRows.IsPlaceholder(cell)
        || cell is "-" or "()" or "[ ]" or "''" or "['']" or "nil" or "undefined" or "False" or "false" or "FALSE";

    public void Read(DelimitedReader table, long index, double stamp, bool isSample)
    {
        foreach (var column in _columns)
        {
            var cell = table[column];
            var isNumber = table.TryNumber(column, out var code);
            var meansNone = (isNumber && code == 0) || MeansNoMarker(cell);
            var isInsideList = column > 0 && columns.Unheaded.Contains(column) && table[column - 1] is ['[', '{', ..];
            if (cell.IsEmpty || isInsideList || (isSample && meansNone))
            {
                _held[column] = "";
            }
            else if (CortexMarkers.EndRow(table, column) || cell is ['[', '{', .., '}', ']'])
            {
                ReadList(table, column, index);
            }
            else if (_time >= 0)
            {
                ReadEvents(table, column, index);
            }
            else if (!isSample || !cell.SequenceEqual(_held[column]))
            {
                // A code that is held over many rows is one marker.
                _held[column] = isSample ? cell.ToString() : "";
                var isPadded = isSample && isNumber && double.IsInteger(code) && cell.ContainsAny('.', ',');
                var text = isPadded ? code.ToString(CultureInfo.InvariantCulture) : table.Text(column);
                double? duration = table.TryNumber(_duration, out var seconds) ? seconds : null;
                Add(index, isSample ? double.NaN : stamp, text, duration);
                if (columns.Unheaded.Contains(column))
                {
                    notes.Warn($"Column {column + 1} has no heading: its cells were read as markers.");
                }
            }
        }
    }

    /// <summary>Gives a time to the markers up to a row, now that the row has one.</summary>
    public void Place(long lastIndex, in SampleRow row, double rowSeconds)
    {
        while (_waiting.TryPeek(out var marker) && marker.Index <= lastIndex)
        {
            // The offset is NaN for a marker with no stamp of its own, which then takes the row's time.
            var offsetSeconds = (marker.Stamp - row.Stamp) * timing.SecondsPerUnit;
            var usableOffset = Math.Abs(offsetSeconds) < LongestOffsetSeconds ? Math.Round(offsetSeconds, 7) : 0;
            notes.Mark(new Marker(rowSeconds + usableOffset, marker.Text, marker.Seconds));
            _waiting.Dequeue();
        }
    }

    private void ReadList(DelimitedReader table, int column, long index)
    {
        var cells = table[column] is [.., '}', ']'] ? [table.Text(column)] : table.Cells()[column..];
        foreach (var text in CortexMarkers.Texts(string.Join(',', cells)))
        {
            Add(index, stamp: double.NaN, text, seconds: null);
        }
    }

    // OpenViBE joins the events of one row with colons, and gives each its own time.
    private void ReadEvents(DelimitedReader table, int column, long index)
    {
        var times = table.Text(_time).Split(':');
        var durations = table.Text(_duration).Split(':');
        foreach (var (i, code) in table.Text(column).Split(':').Index())
        {
            var stamp = TableHead.Number(times.ElementAtOrDefault(i)) ?? double.NaN;
            Add(index, stamp, code, TableHead.Number(durations.ElementAtOrDefault(i)));
        }
    }

    private void Add(long index, double stamp, string text, double? seconds)
    {
        if (_waiting.Count <= RecordingNotes.MaxMarkers && notes.TakeRoomFor(text))
        {
            _waiting.Enqueue(new WaitingMarker(index, stamp, text, seconds > 0 ? seconds : null));
        }
    }

    private readonly record struct WaitingMarker(long Index, double Stamp, string Text, double? Seconds);
}
