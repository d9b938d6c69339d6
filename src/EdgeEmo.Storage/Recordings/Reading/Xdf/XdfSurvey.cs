using System.Globalization;

namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

/// <summary>All of a file but its EEG: the streams, their clocks and the markers.</summary>
internal sealed class XdfSurvey
{
    private const int MostStreams = 256;
    private const int MostOffsets = 1_000_000;
    private const int MostHeaderBytesInAll = 4 * XdfStream.MostHeaderBytes;

    private readonly XdfChunks _chunks;
    private readonly RecordingNotes _notes;
    private readonly List<(double Seconds, string Text)> _markers = [];
    private long _headerBytes;
    private int _offsets;

    public XdfSurvey(XdfChunks chunks, RecordingNotes notes)
    {
        _chunks = chunks;
        _notes = notes;
        while (chunks.MoveNext())
        {
            Note();
        }

        // A marker's offset may be measured only after it.
        chunks.Rewind();
        var readers = Streams
            .Where(entry => HoldsMarkers(entry.Value))
            .ToDictionary(entry => entry.Key, entry => new XdfSamples(entry.Value, chunks));
        while (readers.Count > 0 && chunks.MoveNext())
        {
            if (chunks.Tag == XdfTag.Samples && readers.TryGetValue(chunks.StreamId, out var samples))
            {
                ReadMarkers(Streams[chunks.StreamId], samples);
            }
        }

        chunks.Rewind();
    }

    public Dictionary<uint, XdfStream> Streams { get; } = [];

    /// <summary>In order, on the recording computer's clock.</summary>
    public IEnumerable<(double Seconds, string Text)> Markers => _markers.OrderBy(marker => marker.Seconds);

    private static bool HoldsMarkers(XdfStream stream) =>
        stream.IsText || (stream.RateHz == 0 && stream.Type.Contains("marker", StringComparison.OrdinalIgnoreCase));

    private void Note()
    {
        if (!Streams.TryGetValue(_chunks.StreamId, out var stream))
        {
            if (_chunks.Tag == XdfTag.StreamHeader)
            {
                ReadHeader();
            }
        }
        else if (_chunks.Tag == XdfTag.Samples)
        {
            stream.HasSamples |= _chunks.ReadLength() > 0;
        }
        else if (_chunks.Tag == XdfTag.ClockOffset && _chunks.BytesLeft >= 2 * sizeof(double) && _offsets < MostOffsets)
        {
            _offsets++;
            stream.Clock.Add(_chunks.End, _chunks.Reader.ReadDouble(), _chunks.Reader.ReadDouble());
        }
    }

    private void ReadHeader()
    {
        var bytes = _chunks.BytesLeft;
        _headerBytes += Math.Min(bytes, XdfStream.MostHeaderBytes);
        var fits = bytes <= XdfStream.MostHeaderBytes && _headerBytes <= MostHeaderBytesInAll;
        if (fits && Streams.Count < MostStreams && XdfStream.Parse(_chunks.Reader.ReadBytes((int)bytes)) is { } stream)
        {
            Streams[_chunks.StreamId] = stream;
        }
        else
        {
            _notes.Warn($"Stream {_chunks.StreamId} was left out: its header is damaged, too large or one too many.");
        }
    }

    private void ReadMarkers(XdfStream stream, XdfSamples samples)
    {
        samples.BeginChunk();
        while (_markers.Count <= RecordingNotes.MaxMarkers && samples.MoveNext())
        {
            var values = Enumerable
                .Range(0, stream.ChannelCount)
                .Select(_ =>
                    stream.IsText ? samples.ReadText() : samples.ReadNumber().ToString(CultureInfo.InvariantCulture)
                );
            var text = string.Join(' ', values.Where(value => value.Length > 0 && _notes.TakeRoomFor(value))).Trim();
            if (text.Length > 0)
            {
                _markers.Add((samples.StampSeconds + samples.OffsetSeconds, text));
            }
        }
    }
}
