using EdgeEmo.Core;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Reading.Tables;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

/// <summary>LabRecorder's format: one stream of EEG, with the markers of the others.</summary>
internal sealed class XdfRecording : IRecording
{
    /// <summary>No EEG in microvolts stays below this.</summary>
    private const double LargestVolts = 0.05;

    private readonly Stream _file;
    private readonly RecordingNotes _notes = new();
    private readonly XdfChunks _chunks;
    private readonly Queue<(double Seconds, string Text)> _markers;
    private readonly RowQueue _ahead;
    private readonly RowBlocks _blocks;
    private readonly double _firstStampSeconds;

    public XdfRecording(string path, Stream file, ReadOptions options)
    {
        _file = file;
        _chunks = new XdfChunks(file, _notes);
        var survey = new XdfSurvey(_chunks, _notes);
        _markers = new(survey.Markers);
        var eeg = new XdfEeg(path, _chunks, survey, options, _notes);
        var statedHz = eeg.Stream.RateHz > 0 ? eeg.Stream.RateHz : options.RateHz!.Value;
        var montage = new Montage(eeg.Electrodes.Select(electrode => electrode.Label.Electrode!.Name));
        Format = new StreamFormat(montage, _notes.CheckRate(path, statedHz, options.RateHz));
        _ahead = new RowQueue(eeg.TryRead, montage.Count, (int)(StampGaps.LookAheadSeconds * Format.RateHz));
        if (!_ahead.Fill())
        {
            throw new InputException($"{path} is cut short or damaged before its first whole sample.");
        }

        SampleRow[] first = [.. Enumerable.Range(0, _ahead.Count).Select(index => _ahead[index])];
        _firstStampSeconds = first[0].Stamp;
        var gaps = new StampGaps(first, Format.RateHz, secondsPerUnit: 1, _notes) { RowWord = "sample" };
        _blocks = new RowBlocks(
            _ahead,
            UnitsOf(eeg),
            Format.RateHz,
            _notes,
            () => gaps.HoleBefore(_ahead),
            PlaceMarkers
        );
    }

    public string Layout => "xdf";

    public StreamFormat Format { get; }

    public IReadOnlyList<Marker> Markers => _notes.Markers;

    public IReadOnlyList<string> Warnings => _notes.Warnings;

    public static bool IsAtStartOf(Stream file) =>
        InputFile.Head(file, XdfChunks.Signature.Length).AsSpan().SequenceEqual(XdfChunks.Signature);

    public RecordingBlock Read(Span<float> microvolts)
    {
        var block = _blocks.Read(microvolts);
        if (block.Samples == 0)
        {
            PlaceMarkersUntil(double.PositiveInfinity);
            WarnOfWrongRate();
            _notes.Finish();
        }

        return block;
    }

    public void Dispose()
    {
        _chunks.Dispose();
        _file.Dispose();
    }

    private void WarnOfWrongRate()
    {
        const double LeastShare = 0.02;
        var stampedSeconds = _blocks.Last.Stamp - _firstStampSeconds;
        var readSeconds = _blocks.LastSeconds;
        if (Math.Abs(stampedSeconds - readSeconds) > 1 + (LeastShare * readSeconds))
        {
            _notes.Warn(
                $"At its stated {Format.RateHz:0.###} Hz the stream lasts {readSeconds:0} s, but by its time stamps "
                    + $"{stampedSeconds:0} s. The stated rate was used, and markers stand at their samples."
            );
        }
    }

    private double[] UnitsOf(XdfEeg eeg)
    {
        double?[] stated =
        [
            .. eeg.Electrodes.Select(electrode =>
                VoltageUnit.Microvolts(electrode.Label.Unit ?? eeg.Stream.UnitOf(electrode.Channel))
            ),
        ];
        var largest = _ahead.FirstValues.ToArray().Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var guessed = largest is > 0 and < LargestVolts ? VoltageUnit.Volt : 1;
        if (guessed > 1 && stated.Contains(null))
        {
            _notes.Warn(VoltageUnit.Guessed(guessed));
        }

        return [.. stated.Select(unit => unit ?? guessed)];
    }

    private void PlaceMarkers() => PlaceMarkersUntil(_blocks.Last.Counter);

    /// <summary>Each is placed by the sample next to it, so that a slightly wrong rate cannot carry it away.</summary>
    private void PlaceMarkersUntil(double seconds)
    {
        while (_markers.TryPeek(out var marker) && marker.Seconds <= seconds)
        {
            _markers.Dequeue();
            var atSeconds = _blocks.LastSeconds + (marker.Seconds - _blocks.Last.Counter);
            if (double.IsFinite(atSeconds))
            {
                _notes.Mark(new Marker(Math.Max(0, atSeconds), marker.Text));
            }
        }
    }
}
