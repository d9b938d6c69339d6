using nietras.SeparatedValues;

namespace EdgeEmo.Storage.Text;

/// <summary>
/// Streams the rows of a table as people save them. Empty rows are passed over, and reading a row allocates nothing.
/// </summary>
public sealed class DelimitedReader : IDisposable
{
    private const int SampleRows = 100;

    private readonly TextFile _file;
    private readonly TableFeed _feed;
    private readonly SepReader _rows;
    private DecimalMarks _decimalMarks;
    private long _nextLine = 1;

    private DelimitedReader(string path, char separator)
    {
        Separator = separator;
        _file = TextFile.Open(path);
        _feed = new TableFeed(_file, separator);
        try
        {
            var options = new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                Unescape = true,
                Trim = SepTrim.Outer,
            };
            _rows = options.From(_feed);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>The line of the file on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The row's cells, less any empty ones at its end.</summary>
    public int Count { get; private set; }

    /// <inheritdoc cref="TextFile.EncodingWarning"/>
    public string? EncodingWarning => _file.EncodingWarning;

    internal char Separator { get; }

    /// <summary>The row's cells, empty ones too.</summary>
    internal int WrittenCount => _rows.Current.ColCount;

    /// <summary>The file ends in this row, without a line end.</summary>
    internal bool LacksLineEnd => _feed.UnendedLine == _nextLine - 1;

    /// <summary>A cell without the spaces around it; empty for a column that the row lacks, such as -1.</summary>
    public ReadOnlySpan<char> this[int column] =>
        (uint)column < (uint)Count ? _rows.Current[column].Span.Trim() : default;

    /// <summary>Stands before the first row.</summary>
    public static DelimitedReader Open(string path) => Open(path, Separators.Rank(path)[0]);

    /// <summary>
    /// Stands on the first row that <paramref name="isHeader"/> accepts, below any titles.
    /// Null if no separator gives such a row.
    /// </summary>
    public static DelimitedReader? OpenAtHeader(string path, Func<string[], bool> isHeader)
    {
        foreach (var separator in Separators.Rank(path))
        {
            using var probe = new DelimitedReader(path, separator);
            for (var row = 0; row < SampleRows && probe.Read(); row++)
            {
                if (isHeader(probe.Cells()))
                {
                    return Open(path, separator, probe.Line);
                }
            }
        }

        return null;
    }

    /// <summary>Moves to the next row that has any content.</summary>
    public bool Read()
    {
        while (_rows.MoveNext())
        {
            var row = _rows.Current;

            // Sep's own LineNumberFrom is wrong for the first row.
            Line = _nextLine;
            _nextLine = row.LineNumberToExcl;
            Count = row.ColCount;
            var isDeclaration = Line == 1 && Separators.Declaration().IsMatch(row.Span);
            while (Count > 0 && this[Count - 1].IsEmpty)
            {
                Count--;
            }

            if (Count > 0 && !isDeclaration)
            {
                return true;
            }
        }

        Count = 0;
        return false;
    }

    /// <summary>A cell's text as it was before <see cref="CsvCell.Escape"/>.</summary>
    public string Text(int column) => CsvCell.Unguard(this[column]).ToString().Replace(TableFeed.LiteralQuote, '"');

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(Text)];

    /// <summary>Reads a finite number, with a decimal point or comma. False for an empty cell.</summary>
    public bool TryNumber(int column, out double value) => NumberText.TryParse(this[column], _decimalMarks, out value);

    public void Dispose()
    {
        _rows.Dispose();
        _feed.Dispose();
        _file.Dispose();
    }

    /// <summary>Stands on the row at <paramref name="line"/>.</summary>
    internal static DelimitedReader Open(string path, char separator, long line = 0)
    {
        var marks = SampleDecimalMarks(path, separator, line);
        var reader = new DelimitedReader(path, separator) { _decimalMarks = marks };
        while (reader.Line < line)
        {
            if (!reader.Read())
            {
                break;
            }
        }

        return reader;
    }

    private static DecimalMarks SampleDecimalMarks(string path, char separator, long fromLine)
    {
        var marks = DecimalMarks.None;
        using var probe = new DelimitedReader(path, separator);
        for (var row = 0; row < SampleRows && probe.Read(); row++)
        {
            if (probe.Line < fromLine)
            {
                continue;
            }

            for (var column = 0; column < probe.Count; column++)
            {
                marks |= NumberText.Evidence(probe[column]);
            }
        }

        // Semicolons part the cells just where the comma is taken for decimals.
        return marks == DecimalMarks.None && separator == ';' ? DecimalMarks.Point | DecimalMarks.Comma : marks;
    }
}
