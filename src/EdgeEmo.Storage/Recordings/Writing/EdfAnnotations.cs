using System.Globalization;
using System.Text;
using System.Text.Unicode;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>
/// Annotations that wait for a record. One that finds no room goes into a later record and keeps its own time.
/// </summary>
internal sealed class EdfAnnotations(int bytesPerRecord)
{
    /// <summary>MNE leaves out whatever is annotated BAD_ when it cuts epochs.</summary>
    public const string GapText = "BAD_gap";

    /// <summary>Starts the annotations that are for a replay, not for people.</summary>
    public const string NotePrefix = "edgeemo:";

    /// <summary>Room for a record's own time, and for one annotation's onset, duration and separators.</summary>
    public const int OverheadBytes = 80;

    /// <summary>
    /// Further gaps lengthen the last, so that a bad radio link cannot crowd out markers. The Lost signal stays exact.
    /// </summary>
    private const int MaxGapsPerRecord = 4;

    private static readonly byte[] GapEnding = Encoding.ASCII.GetBytes($"\u0014{GapText}\u0014\0");

    private readonly PriorityQueue<byte[], (double AtSeconds, long Order)> _notes = new();
    private readonly PriorityQueue<byte[], (double AtSeconds, long Order)> _markers = new();
    private readonly List<(double FromSeconds, double ToSeconds)> _gaps = new(MaxGapsPerRecord);
    private long _added;

    public int Count => _notes.Count + _markers.Count;

    public static string Shortened(string text, int maxBytes)
    {
        Utf8.FromUtf16(text, stackalloc byte[maxBytes], out var fittingChars, out _);
        return text[..fittingChars];
    }

    public static byte[] Encode(Marker marker)
    {
        // Control characters are the format's separators.
        var text = ControlLetters.ToSpaces(marker.Text);
        var duration =
            marker.DurationSeconds > 0 ? FormattableString.Invariant($"\u0015{marker.DurationSeconds:0.########}") : "";
        return Encoding.UTF8.GetBytes(
            FormattableString.Invariant($"{marker.AtSeconds:+0.########;-0.########;+0}{duration}\u0014{text}\u0014\0")
        );
    }

    public void Add(Marker marker)
    {
        var fitting = marker with { Text = Shortened(marker.Text, bytesPerRecord - OverheadBytes) };
        var queue = marker.Text.StartsWith(NotePrefix, StringComparison.Ordinal) ? _notes : _markers;
        queue.Enqueue(Encode(fitting), (marker.AtSeconds, _added));
        _added++;
    }

    public void AddGap(double fromSeconds, double toSeconds)
    {
        if (_gaps.Count == MaxGapsPerRecord || (_gaps.Count > 0 && _gaps[^1].ToSeconds == fromSeconds))
        {
            _gaps[^1] = (_gaps[^1].FromSeconds, toSeconds);
        }
        else
        {
            _gaps.Add((fromSeconds, toSeconds));
        }
    }

    /// <summary>
    /// Writes the record's own time, then as much as fits of what lies before <paramref name="untilSeconds"/>.
    /// </summary>
    public void Fill(Span<byte> room, double recordSeconds, double untilSeconds)
    {
        room.Clear();
        room = Append(room, recordSeconds, "\u0014\u0014\0"u8);

        // A replay needs its notes in their own record.
        room = Take(_notes, room, untilSeconds);
        while (room.Length >= OverheadBytes && _gaps.Count > 0)
        {
            var (from, to) = _gaps[0];
            room = Append(room, from, "\u0015"u8);
            room = Append(room, to - from, GapEnding, isSigned: false);
            _gaps.RemoveAt(0);
        }

        Take(_markers, room, untilSeconds);
    }

    private static Span<byte> Append(Span<byte> room, double seconds, ReadOnlySpan<byte> ending, bool isSigned = true)
    {
        seconds.TryFormat(room, out var length, isSigned ? "+0.########" : "0.########", CultureInfo.InvariantCulture);
        ending.CopyTo(room[length..]);
        return room[(length + ending.Length)..];
    }

    private static Span<byte> Take(
        PriorityQueue<byte[], (double AtSeconds, long Order)> queue,
        Span<byte> room,
        double untilSeconds
    )
    {
        while (
            queue.TryPeek(out var annotation, out var place)
            && place.AtSeconds < untilSeconds
            && annotation.Length <= room.Length
        )
        {
            annotation.CopyTo(room);
            room = room[annotation.Length..];
            queue.Dequeue();
        }

        return room;
    }
}
