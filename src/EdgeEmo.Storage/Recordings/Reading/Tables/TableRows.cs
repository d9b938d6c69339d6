using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <param name="Index">Counts the samples before it, also damaged ones and those that the counter shows lost.</param>
/// <param name="Stamp">In the time column's own unit. Like <paramref name="Counter"/>, NaN if the row has none.</param>
internal readonly record struct SampleRow(long Line, long Index, double Stamp, double Counter);

/// <summary>Reads the rows that hold a whole sample, and keeps account of those that do not.</summary>
internal sealed class TableRows(
    TableHead head,
    TableColumns columns,
    RecordingNotes notes,
    TableMarkers? markers = null,
    CounterGaps? counterGaps = null
) : IDisposable
{
    private const double LargestValue = 1e15;

    /// <summary>After this many samples, a last cell that is shorter than all before it is taken to be cut.</summary>
    private const int SamplesToKnowCellLength = 100;

    private readonly DelimitedReader _table = DelimitedReader.Open(head.Path, head.Separator, head.LastHeadLine);
    private readonly TimeText _times = new();
    private readonly int _counter = columns.First(ChannelRole.Counter);
    private readonly int _interpolated = columns.First(ChannelRole.Interpolated);
    private readonly int _lastElectrode = columns.Electrodes[^1];
    private readonly int _lastMarker = columns.Markers.LastOrDefault(-1);
    private long _index;
    private SampleRow _previous = new(0, -1, double.NaN, double.NaN);
    private double _previousLastCell = double.NaN;
    private bool _hasStamps;
    private int _previousWidth;
    private int _shortestLastCell = int.MaxValue;

    /// <summary>What was wrong with the first row that had to be left out.</summary>
    public string? FirstDamage { get; private set; }

    public long Samples { get; private set; }

    public long DamagedRows { get; private set; }

    /// <summary>What programs write for "no value".</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> cell) =>
        cell is "NaN" or "nan" or "NAN" or "NA" or "N/A" or "#N/A" or "<NA>"
        || cell is "?" or "[]" or "{}" or "None" or "null" or "NULL";

    public bool TryRead(Span<double> values, out SampleRow row)
    {
        while (_table.Read())
        {
            if (IsForeign())
            {
                continue;
            }

            var stamp = ReadStamp();
            var numbers = ReadValues(values, out var badColumn);
            if (badColumn < 0 && _hasStamps && double.IsNaN(stamp) && !_table[columns.Time].IsEmpty)
            {
                badColumn = columns.Time;
            }

            if (IsCutShort(badColumn))
            {
                continue;
            }

            if (badColumn < 0 && HasRightWidth())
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
        if (_table.EncodingWarning is { } warning && notes.Markers.Any(marker => !Ascii.IsValid(marker.Text)))
        {
            notes.Warn(warning);
        }
    }

    public void Dispose() => _table.Dispose();

    private bool IsForeign() =>
        columns.ForeignRows is { } foreign && _table.TryNumber(foreign.Column, out var kind) && kind == foreign.Value;

    private bool HasRightWidth()
    {
        var width = columns.Width;
        if (_table.Count <= width || _table.Count == columns.LongRowWidth || CortexMarkers.EndRow(_table, _lastMarker))
        {
            return true;
        }

        return _table.Count == width + 1
            && columns.Unheaded.Contains(width)
            && UnheadedMarkers.IsMarker(_table, width, _previousLastCell);
    }

    private double ReadStamp()
    {
        if (_table.TryNumber(columns.Time, out var stamp))
        {
            return stamp + (_table.TryNumber(columns.Milliseconds, out var fraction) ? fraction / 1000 : 0);
        }

        return _times.TryParse(_table[columns.Time], out stamp) ? stamp : double.NaN;
    }

    /// <summary>Returns how many of the electrodes' cells hold a number.</summary>
    /// <param name="badColumn">The leftmost that does not, or -1.</param>
    private int ReadValues(Span<double> values, out int badColumn)
    {
        var numbers = 0;
        badColumn = -1;
        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (_table.TryNumber(columns.Electrodes[i], out values[i]) && Math.Abs(values[i]) < LargestValue)
            {
                numbers++;
            }
            else
            {
                badColumn = columns.Electrodes[i];
            }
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
        var hasLostDigits = Samples > SamplesToKnowCellLength && _table[_lastElectrode].Length < _shortestLastCell;
        var isUnusable =
            badColumn >= 0 ? isShort || badColumn == _lastElectrode : endsInElectrode && (isShort || hasLostDigits);
        if (isShort || isUnusable)
        {
            notes.Warn($"The file is cut short in line {_table.Line}: it was read as far as it goes.");
        }

        return isUnusable;
    }

    private SampleRow Accept(double stamp)
    {
        var counter = _table.TryNumber(_counter, out var value) ? value : double.NaN;
        var lost = counterGaps?.LostBetween(_previous.Counter, counter) ?? 0;
        _index = Math.Max(_index, _previous.Index + 1 + lost);
        markers?.Read(_table, _index, stamp, isSample: true);
        notes.InterpolatedSamples += _table.TryNumber(_interpolated, out var flag) && flag > 0 ? 1 : 0;
        _shortestLastCell = Math.Min(_shortestLastCell, _table[_lastElectrode].Length);
        _previousWidth = _table.WrittenCount;
        _hasStamps |= !double.IsNaN(stamp);
        Samples++;
        if (columns.Unheaded.Length > 0)
        {
            _previousLastCell = _table.TryNumber(columns.Width - 1, out var last) ? last : double.NaN;
        }

        _previous = new SampleRow(_table.Line, _index, stamp, counter);
        _index++;
        return _previous;
    }

    private void Reject(double stamp, int numbers, int badColumn)
    {
        var isStamped = !double.IsNaN(stamp);
        if (HasRightWidth() && (isStamped || numbers > 0))
        {
            markers?.Read(_table, _index, stamp, isSample: false);
        }

        // A stamped row with no EEG belongs to another stream or a marker.
        // If a sample is missing, the stamps will show it.
        if (numbers == 0 && isStamped && _table[badColumn].IsEmpty)
        {
            return;
        }

        var isRemark = numbers == 0 && !isStamped && !IsPlaceholder(_table[badColumn]);
        if (!isRemark)
        {
            _index++;
        }

        DamagedRows++;
        FirstDamage ??= DescribeDamage(badColumn);
    }

    private string DescribeDamage(int badColumn)
    {
        if (badColumn < 0)
        {
            return $"line {_table.Line} has {_table.Count} cells, not {columns.Width}";
        }

        var cell = Names.Quote(_table.Text(badColumn));
        return $"line {_table.Line} has {cell} for {Names.Quote(columns.Labels[badColumn].Text)}, not a number";
    }
}
