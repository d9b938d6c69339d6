namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Gives the next row and its electrodes' values. False at the end.</summary>
internal delegate bool RowReader(Span<double> values, out SampleRow row);

/// <summary>The next few seconds of a table, read ahead.</summary>
internal sealed class RowQueue(RowReader tryRead, int channels, int capacity)
{
    private readonly SampleRow[] _rows = new SampleRow[capacity];
    private readonly double[] _values = new double[capacity * channels];
    private int _first;
    private bool _hasEnded;

    public int Count { get; private set; }

    public ReadOnlySpan<double> FirstValues => _values.AsSpan(_first * channels, channels);

    public ref readonly SampleRow this[int index] => ref _rows[(_first + index) % capacity];

    /// <summary>False once no row is left.</summary>
    public bool Fill()
    {
        while (Count < capacity && !_hasEnded)
        {
            var slot = (_first + Count) % capacity;
            if (tryRead(_values.AsSpan(slot * channels, channels), out _rows[slot]))
            {
                Count++;
            }
            else
            {
                _hasEnded = true;
            }
        }

        return Count > 0;
    }

    public void DropFirst()
    {
        _first = (_first + 1) % capacity;
        Count--;
    }
}
