using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>A recording in any text layout: a row for each sample.</summary>
internal sealed class TableRecording : IRecording
{
    private readonly RecordingNotes _notes = new();
    private readonly TableLayout _layout;
    private readonly TableTiming _timing;
    private readonly TableMarkers _markers;
    private readonly TableRows _rows;
    private readonly RowQueue _ahead;
    private readonly RowBlocks _blocks;

    public TableRecording(string path, ReadOptions options)
    {
        var head = new TableHead(path);
        _layout = TableLayout.Of(head, options);
        if (_layout.Warning is { } warning)
        {
            _notes.Warn(warning);
        }

        var columns = new TableColumns(head, _layout, options, _notes);
        var survey = new TableSurvey(head, columns);
        _timing = new TableTiming(path, _layout, columns, survey.Rows, options.RateHz, _notes);
        var microvoltsPerUnit = survey.Units(_layout.MicrovoltsPerUnit, head.Tag("units") ?? head.Tag("unit"), _notes);
        Format = new StreamFormat(columns.Montage, _timing.RateHz);

        var startSeconds = (survey.Rows[0].Stamp * _timing.SecondsPerUnit) - (survey.Rows[0].Index / Format.RateHz);
        var hasUnixStart = _layout.Name == EmotivProLayout.Name && startSeconds > StampRate.EarliestUnixSeconds;
        EmotivMarkerFiles.Read(path, hasUnixStart ? startSeconds : null, _notes);
        _markers = new TableMarkers(columns, _timing, _notes);
        _rows = new TableRows(head, columns, _notes, _markers, _timing.Counter);
        _ahead = new RowQueue(_rows.TryRead, columns.Montage.Count, (int)(StampGaps.LookAheadSeconds * Format.RateHz));
        _blocks = new RowBlocks(_ahead, microvoltsPerUnit, Format.RateHz, _notes, LostBeforeFirst, PlaceMarkers);
    }

    public string Layout => _layout.Name;

    public StreamFormat Format { get; }

    public IReadOnlyList<Marker> Markers => _notes.Markers;

    public IReadOnlyList<string> Warnings => _notes.Warnings;

    public RecordingBlock Read(Span<float> microvolts)
    {
        var block = _blocks.Read(microvolts);
        if (block.Samples == 0)
        {
            Finish();
        }

        return block;
    }

    public void Dispose() => _rows.Dispose();

    private long LostBeforeFirst() =>
        _ahead[0].Index - _blocks.Last.Index - 1 + (_timing.Stamps?.HoleBefore(_ahead) ?? 0);

    private void PlaceMarkers() => _markers.Place(_blocks.Last.Index, _blocks.Last, _blocks.LastSeconds);

    private void Finish()
    {
        _markers.Place(long.MaxValue, _blocks.Last, _blocks.LastSeconds);
        _rows.Finish();
        if (_layout.PromisedSamples > _blocks.Samples)
        {
            _notes.Warn(
                $"The file is cut short: its header promises {_layout.PromisedSamples} samples, "
                    + $"and the {_rows.Samples} that it holds were read."
            );
        }

        _notes.Finish();
    }
}
