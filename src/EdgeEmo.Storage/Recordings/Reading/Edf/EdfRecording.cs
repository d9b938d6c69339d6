using System.Globalization;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>EDF, EDF+, BDF and BDF+, one data record at a time.</summary>
internal sealed class EdfRecording : IRecording
{
    private readonly Stream _stream;
    private readonly RecordingNotes _notes = new();
    private readonly EdfHeader _header;
    private readonly EdfChannels _channels;
    private readonly EdfMarkers _markers;
    private readonly EdfTimeline _timeline;
    private readonly EdfSignal? _fillerFlags;
    private readonly EdfSignal? _interpolatedFlags;
    private readonly EdfCounter? _counter;
    private readonly byte[] _record;
    private readonly long[] _positions;
    private long _recordsRead;
    private int _sample;
    private long _nextPosition;
    private long _lost;

    /// <param name="readsMarkerFiles">False spares the search of the folder for EmotivPRO's files.</param>
    public EdfRecording(string path, Stream stream, ReadOptions options, bool readsMarkerFiles = true)
    {
        _stream = stream;
        _header = new EdfHeader(path, stream, _notes);
        _channels = new EdfChannels(path, _header, options, _notes);
        _timeline = new EdfTimeline(path, _header, _channels, _notes);
        _interpolatedFlags = _channels.Beside("interpolated");
        _counter = _channels.Beside("counter") is { } counter ? new EdfCounter(counter) : null;

        // Our own files fill their gaps, flag each such sample, and repeat that as an annotation for other readers.
        _fillerFlags = _channels.Beside("misclost");
        var ignoredText = _fillerFlags is null ? null : EdfAnnotations.GapText;
        _markers = new EdfMarkers(_header, _channels, _notes, ignoredText);
        _record = new byte[_header.Records > 0 ? _header.RecordBytes : 0];
        _positions = new long[_header.Records > 0 ? _channels.SamplesPerRecord : 0];
        _sample = _positions.Length;
        if (!readsMarkerFiles)
        {
            return;
        }

        // EmotivPRO keeps the exact start in the reserved field.
        var hasStart = DateTimeOffset.TryParse(
            _header.Reserved,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var start
        );
        EmotivMarkerFiles.Read(path, hasStart ? (start - DateTimeOffset.UnixEpoch).TotalSeconds : null, _notes);
    }

    public EdfHeader Header => _header;

    public string Layout => (_header.IsBdf ? "bdf" : "edf") + (_header.IsPlus ? "+" : "");

    public StreamFormat Format => _channels.Format;

    public IReadOnlyList<Marker> Markers => _notes.Markers;

    public IReadOnlyList<string> Warnings => _notes.Warnings;

    public RecordingBlock Read(Span<float> microvolts)
    {
        if (!MoveToSample())
        {
            _counter?.Finish(_lost, _notes);
            _notes.Finish();
            return default;
        }

        var electrodes = _channels.Electrodes;
        var room = Math.Min(
            _positions.Length - _sample,
            electrodes.Length == 0 ? int.MaxValue : microvolts.Length / electrodes.Length
        );
        ArgumentOutOfRangeException.ThrowIfZero(room, nameof(microvolts));
        var start = _positions[_sample];
        var count = UnbrokenSamples(room);
        for (var channel = 0; channel < electrodes.Length; channel++)
        {
            electrodes[channel].Decode(_record, _sample, count, microvolts[channel..], electrodes.Length);
        }

        var lost = start - _nextPosition;
        if (lost > 0)
        {
            _notes.Gap(_nextPosition / Format.RateHz, lost / Format.RateHz);
        }

        _lost += lost;
        _sample += count;
        _nextPosition = start + count;
        return new RecordingBlock(count, lost);
    }

    public void Dispose() => _stream.Dispose();

    /// <summary>How many samples from the present one on have no gap among them.</summary>
    private int UnbrokenSamples(int most)
    {
        var positions = _positions.AsSpan(_sample, most);

        // Positions only rise, so the last one tells of all.
        if (_fillerFlags is null && positions[^1] - positions[0] == most - 1)
        {
            return most;
        }

        var count = 1;
        while (count < most && positions[count] == positions[0] + count && !IsSet(_fillerFlags, _sample + count))
        {
            count++;
        }

        return count;
    }

    private bool IsSet(EdfSignal? flags, int sample) =>
        flags is not null && flags.Physical(flags.Digital(_record, sample)) > 0.5;

    private bool MoveToSample()
    {
        while (_sample == _positions.Length || IsSet(_fillerFlags, _sample))
        {
            if (_sample < _positions.Length)
            {
                _sample++;
            }
            else if (!ReadRecord())
            {
                return false;
            }
        }

        return true;
    }

    private bool ReadRecord()
    {
        if (
            _recordsRead == _header.Records
            || _stream.ReadAtLeast(_record, _record.Length, throwOnEndOfStream: false) < _record.Length
        )
        {
            return false;
        }

        _recordsRead++;
        _sample = 0;
        var onsetSeconds = _markers.ReadAnnotations(_record);
        if (_positions.Length > 0)
        {
            _timeline.Place(_record, onsetSeconds, _positions);
            _markers.ReadTriggers(_record, _positions);
            _counter?.Read(_record);
        }

        if (_interpolatedFlags is not null)
        {
            for (var i = 0; i < _positions.Length; i++)
            {
                _notes.InterpolatedSamples += IsSet(_interpolatedFlags, i) ? 1 : 0;
            }
        }

        return true;
    }
}
