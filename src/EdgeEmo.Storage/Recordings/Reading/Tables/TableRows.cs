using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <param name="Index">Counts the samples before it, damaged ones too.</param>
/// <param name="Stamp">In the time column's own unit. Like <paramref name="Counter"/>, NaN if the row has none.</param>
internal readonly record struct Row(long Line, long Index, double Stamp, double Counter);

/// <summary>Reads the rows that hold a whole sample, and keeps account of those that do not.</summary>
internal sealed class TableRows(
    TableHead head,
    TableColumns columns,
    RecordingNotes notes,
    TableMarkers? markers = null
) : IDisposable
{
    private const double LargestValue = 1e15;

    private readonly DelimitedReader _table = DelimitedReader.Open(head.Path, head.Separator, head.LastHeadLine);
    private readonly TimeText _times = new();
    private readonly int _counter = columns.First(ChannelRole.Counter);
    private readonly int _interpolated = columns.First(ChannelRole.Interpolated);
    private readonly int _lastElectrode = columns.Electrodes[^1];
    private long _index;
    private bool _hasStamps;
    private int _previousWidth;
    private int _shortestLastCell = int.MaxValue;

    /// <summary>What was wrong with the first row that had to be left out.</summary>
    public string? FirstDamage { get; private set; }

    public long Samples { get; private set; }

    public long DamagedRows { get; private set; }

    /// <summary>What programs write for "no value".</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> cell) =>
        cell is "NaN" or "nan" or "NAN" or "NA" or "N/A" or "#N/A" or "?";

    public bool TryRead(Span<double> values, out Row row)
    {
        while (_table.Read())
        {
            if (columns.ForeignRows is var (column, value) && _table.TryNumber(column, out var kind) && kind == value)
            {
                continue;
            }

            var (stamp, numbers) = (ReadStamp(), ReadValues(values, out var badColumn));
            badColumn =
                badColumn < 0 && double.IsNaN(stamp) && !_table[columns.Time].IsEmpty && _hasStamps
                    ? columns.Time
                    : badColumn;
            if (IsCutShort(badColumn))
            {
                continue;
            }

            if (badColumn < 0 && _table.Count <= columns.Width)
            {
                row = Accept(stamp);
                return true;
            }

            Reject(stamp, numbers, badColumn);
        }

        row = default;
        return false;
    }

    public void Finish()
    {
        if (FirstDamage is not null)
        {
            notes.Warn(
                DamagedRows == 1
                    ? $"A row was left out: {FirstDamage}."
                    : $"{DamagedRows} rows were left out. The first: {FirstDamage}."
            );
        }

        // Numbers read alike in every code page.
        if (
            _table.EncodingWarning is { } warning
            && notes.Markers.Any(marker => !System.Text.Ascii.IsValid(marker.Text))
        )
        {
            notes.Warn(warning);
        }
    }

    public void Dispose() => _table.Dispose();

    private double ReadStamp() =>
        _table.TryNumber(columns.Time, out var stamp)
            ? stamp + (_table.TryNumber(columns.Milliseconds, out var fraction) ? fraction / 1000 : 0)
        : _times.TryParse(_table[columns.Time], out stamp) ? stamp
        : double.NaN;

    private int ReadValues(Span<double> values, out int badColumn)
    {
        var numbers = 0;
        badColumn = -1;
        for (var i = values.Length - 1; i >= 0; i--)
        {
            var isNumber = _table.TryNumber(columns.Electrodes[i], out values[i]) && Math.Abs(values[i]) < LargestValue;
            numbers += isNumber ? 1 : 0;
            badColumn = isNumber ? badColumn : columns.Electrodes[i];
        }

        return numbers;
    }

    // The last number of a file without a line end may have lost digits and still be a number.
    private bool IsCutShort(int badColumn)
    {
        if (!_table.LacksLineEnd || Samples == 0)
        {
            return false;
        }

        var isShort = _table.WrittenCount < _previousWidth;
        var endsInElectrode = _table.WrittenCount == _lastElectrode + 1;
        var isUnusable =
            badColumn >= 0
                ? isShort || badColumn == _lastElectrode
                : endsInElectrode && (isShort || (Samples > 100 && _table[_lastElectrode].Length < _shortestLastCell));
        if (isShort || isUnusable)
        {
            notes.Warn($"The file is cut short in line {_table.Line}: it was read as far as it goes.");
        }

        return isUnusable;
    }

    private Row Accept(double stamp)
    {
        markers?.Read(_table, _index, stamp, isSample: true);
        notes.InterpolatedSamples += _table.TryNumber(_interpolated, out var flag) && flag > 0 ? 1 : 0;
        _shortestLastCell = Math.Min(_shortestLastCell, _table[_lastElectrode].Length);
        _previousWidth = _table.WrittenCount;
        _hasStamps |= !double.IsNaN(stamp);
        Samples++;
        return new Row(
            _table.Line,
            _index++,
            stamp,
            _table.TryNumber(_counter, out var counter) ? counter : double.NaN
        );
    }

    private void Reject(double stamp, int numbers, int badColumn)
    {
        var isStamped = !double.IsNaN(stamp);
        if (_table.Count <= columns.Width && (isStamped || numbers > 0))
        {
            markers?.Read(_table, _index, stamp, isSample: false);
        }

        // A stamped row with no EEG belongs to another stream or a marker. If a sample is missing, the stamps will show it.
        if (numbers == 0 && isStamped && _table[badColumn].IsEmpty)
        {
            return;
        }

        var isRemark = numbers == 0 && !isStamped && !IsPlaceholder(_table[badColumn]);
        _index += isRemark ? 0 : 1;
        DamagedRows++;
        FirstDamage ??=
            badColumn < 0
                ? $"line {_table.Line} has {_table.Count} cells, not {columns.Width}"
                : $"line {_table.Line} has {Names.Quote(_table.Text(badColumn))} for {Names.Quote(columns.Labels[badColumn].Text)}, not a number";
    }
}
