using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>A recording in any text layout: a row for each sample.</summary>
internal sealed class TableRecording : IRecording
{
    private readonly RecordingNotes _notes = new();
    private readonly TableLayout _layout;
    private readonly TableTiming _timing;
    private readonly double[] _microvoltsPerUnit;
    private readonly TableMarkers _markers;
    private readonly TableRows _rows;
    private readonly RowQueue _ahead;
    private SampleRow _last = new(0, -1, double.NaN, double.NaN);
    private long _nextPosition;
    private long? _lostBeforeFirst;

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
        _microvoltsPerUnit = survey.Units(_layout.MicrovoltsPerUnit, head.Tag("units") ?? head.Tag("unit"), _notes);
        Format = new StreamFormat(columns.Montage, _timing.RateHz);

        var startSeconds = (survey.Rows[0].Stamp * _timing.SecondsPerUnit) - (survey.Rows[0].Index / Format.RateHz);
        var hasUnixStart = _layout.Name == EmotivProLayout.Name && startSeconds > StampRate.EarliestUnixSeconds;
        EmotivMarkerFiles.Read(path, hasUnixStart ? startSeconds : null, _notes);
        _markers = new TableMarkers(columns, _timing, _notes);
        _rows = new TableRows(head, columns, _notes, _markers, _timing.Counter);
        _ahead = new RowQueue(_rows.TryRead, columns.Montage.Count, (int)(StampGaps.LookAheadSeconds * Format.RateHz));
    }

    public string Layout => _layout.Name;

    public StreamFormat Format { get; }

    public IReadOnlyList<Marker> Markers => _notes.Markers;

    public IReadOnlyList<string> Warnings => _notes.Warnings;

    public RecordingBlock Read(Span<float> microvolts)
    {
        var channels = _microvoltsPerUnit.Length;
        ArgumentOutOfRangeException.ThrowIfLessThan(microvolts.Length, channels, nameof(microvolts));
        var samples = 0;
        var lost = 0L;
        while (microvolts.Length >= channels && _ahead.Fill())
        {
            // Kept, because a gap ends this block and belongs to the next.
            _lostBeforeFirst ??= LostBeforeFirst();
            if (_lostBeforeFirst > 0 && samples > 0)
            {
                break;
            }

            lost += _lostBeforeFirst.Value;
            TakeFirst(_lostBeforeFirst.Value, microvolts);
            _lostBeforeFirst = null;
            samples++;
            microvolts = microvolts[channels..];
        }

        if (samples == 0)
        {
            Finish();
        }

        return new RecordingBlock(samples, lost);
    }

    public void Dispose() => _rows.Dispose();

    private long LostBeforeFirst() => _ahead[0].Index - _last.Index - 1 + (_timing.Stamps?.HoleBefore(_ahead) ?? 0);

    private void TakeFirst(long lost, Span<float> microvolts)
    {
        if (lost > 0)
        {
            _notes.Gap(_nextPosition / Format.RateHz, lost / Format.RateHz);
        }

        var values = _ahead.FirstValues;
        for (var i = 0; i < values.Length; i++)
        {
            microvolts[i] = (float)(values[i] * _microvoltsPerUnit[i]);
        }

        _last = _ahead[0];
        _markers.Place(_last.Index, _last, (_nextPosition + lost) / Format.RateHz);
        _nextPosition += lost + 1;
        _ahead.DropFirst();
    }

    private void Finish()
    {
        _markers.Place(long.MaxValue, _last, (_nextPosition - 1) / Format.RateHz);
        _rows.Finish();
        if (_layout.PromisedSamples > _nextPosition)
        {
            _notes.Warn(
                $"The file is cut short: its header promises {_layout.PromisedSamples} samples, "
                    + $"and the {_rows.Samples} that it holds were read."
            );
        }

        _notes.Finish();
    }
}
