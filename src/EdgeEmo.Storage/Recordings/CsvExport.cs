using System.Globalization;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings.Reading.Tables;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings;

/// <summary>
/// Writes any recording as a table of microvolts that reads back with every digit. A gap is a hole in its times.
/// </summary>
public sealed class CsvExport
{
    private readonly TextWriter _file;
    private readonly StreamFormat _format;
    private readonly Queue<Marker> _markers;
    private string? _previousText;

    private CsvExport(TextWriter file, StreamFormat format, IEnumerable<Marker> markers)
    {
        _file = file;
        _format = format;
        _markers = new Queue<Marker>(markers);
    }

    /// <summary>
    /// Reads the recording twice, as a marker may be stored after its time. Returns what was assumed in reading.
    /// </summary>
    public static IReadOnlyList<string> Write(Func<IRecording> open, string path)
    {
        AtomicFile.CheckTarget(path);
        using var first = open();
        if (first.Format.Montage.Count == 0 || RecordingSummary.Of(first).Seconds == 0)
        {
            throw new InputException("The recording has no EEG to write. Name a recording of raw EEG.");
        }

        AtomicFile.Replace(path, stream =>
        {
            using var recording = open();
            using var file = new StreamWriter(stream, bufferSize: 16 * 1024, leaveOpen: true);
            new CsvExport(file, recording.Format, first.Markers.OrderBy(marker => marker.AtSeconds)).Copy(recording);
        });
        return first.Warnings;
    }

    private void Copy(IRecording recording)
    {
        _file.Write($"time_s,{string.Join(',', _format.Montage.Names)},marker,marker_duration_s\n");
        var channels = _format.Montage.Count;
        var position = 0L;
        var buffer = RecordingBuffer.For(recording);
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            position += block.LostBefore;
            for (var sample = 0; sample < block.Samples; sample++, position++)
            {
                var marker = AdvanceMarkers(position);
                WriteRow(position / _format.RateHz, buffer.AsSpan(sample * channels, channels), marker);
            }
        }

        while (_markers.TryDequeue(out var marker))
        {
            WriteRow(marker.AtSeconds, [], marker);
        }
    }

    // On a sample's row, a reader takes 0 and placeholders for no marker, and 1.0 for the code 1.
    private static bool ReadsBackUnchanged(string text) =>
        TableHead.Number(text) is { } code
            ? code != 0 && text.All(char.IsAsciiDigit)
            : !TableMarkers.MeansNoMarker(text);

    /// <summary>
    /// Returns the marker that goes on this sample's row. Any other that is due is first written on a row with no EEG.
    /// </summary>
    private Marker? AdvanceMarkers(long position)
    {
        bool IsDue() => _markers.TryPeek(out var next) && next.AtSeconds * _format.RateHz < position + 0.5;

        while (IsDue())
        {
            var marker = _markers.Dequeue();
            var hasRowToItself = marker.AtSeconds * _format.RateHz >= position - 0.5 && !IsDue();
            var wouldLookHeld = marker.Text == _previousText;
            if (hasRowToItself && !wouldLookHeld && ReadsBackUnchanged(marker.Text))
            {
                return marker;
            }

            WriteRow(marker.AtSeconds, [], marker);
        }

        return null;
    }

    private void WriteRow(double seconds, ReadOnlySpan<float> microvolts, Marker? marker)
    {
        WriteNumber(Math.Round(seconds, 9));
        for (var channel = 0; channel < _format.Montage.Count; channel++)
        {
            _file.Write(',');
            if (!microvolts.IsEmpty)
            {
                WriteNumber(microvolts[channel]);
            }
        }

        _file.Write(
            marker is null
                ? ",,\n"
                : $",{CsvCell.Escape(marker.Text)},{marker.DurationSeconds?.ToString(CultureInfo.InvariantCulture)}\n"
        );
        _previousText = marker?.Text;
    }

    private void WriteNumber<T>(T value)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        _file.Write(text[..length]);
    }
}
