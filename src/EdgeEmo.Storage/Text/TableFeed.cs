using EdgeEmo.Core;

namespace EdgeEmo.Storage.Text;

/// <summary>
/// Hands Sep a file's lines in a form that it cannot misread. Sep takes every quote for the start of quoted text,
/// so an inch sign would swallow the rows after it; nor does it know runs of spaces.
/// </summary>
internal sealed class TableFeed(TextFile file, char separator) : TextReader
{
    /// <summary>
    /// Stands in for a quote in the middle of a cell. Unicode reserves this code for such inner uses.
    /// </summary>
    public const char LiteralQuote = '\uFDD0';

    private char[] _line = new char[1024];
    private int _start;
    private int _end;
    private bool _isQuoted;
    private long _quoteLine;
    private int _rowLength;

    /// <summary>The number of the last line, if the file ends in the middle of it.</summary>
    public long? UnendedLine { get; private set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (_start < _end || NextLine()))
        {
            var count = Math.Min(_end - _start, buffer.Length - written);
            _line.AsSpan(_start, count).CopyTo(buffer[written..]);
            _start += count;
            written += count;
        }

        return written;
    }

    /// <summary>Scripts print a whole row as a list: <c>['AF3', 'F7']</c>. <c>[uV],[uV]</c> is no such row.</summary>
    private static Span<char> WithoutListBrackets(Span<char> line)
    {
        var depth = 0;
        for (var i = 0; i < line.Length; i++)
        {
            depth += line[i] == '[' ? 1 : 0;
            depth -= line[i] == ']' ? 1 : 0;
            if (depth == 0)
            {
                return line[(i + 1)..].Trim(" ,").IsEmpty ? line[1..i] : line;
            }
        }

        return line;
    }

    private bool NextLine()
    {
        if (!file.TryReadLine(out var line))
        {
            if (_isQuoted)
            {
                throw UnclosedQuote();
            }

            return false;
        }

        _rowLength = (_isQuoted ? _rowLength : 0) + line.Length + 1;
        if (_isQuoted && _rowLength > Limits.TextLineBytes)
        {
            throw UnclosedQuote();
        }

        // Some programs pad with NUL, and a power cut leaves a tail of them.
        line.Replace('\0', ' ');
        if (!_isQuoted && line is ['[', ..])
        {
            line = WithoutListBrackets(line);
        }

        if (_isQuoted || separator == ' ' || line.Contains('"'))
        {
            line = line[..Tidy(line)];
        }

        if (_line.Length < line.Length + 2)
        {
            _line = new char[2 * (line.Length + 1)];
        }

        line.CopyTo(_line);
        _start = 0;
        _end = line.Length;
        UnendedLine = file.LacksLineEnd ? file.Line : null;
        if (file.LacksLineEnd && _isQuoted && _quoteLine == file.Line)
        {
            // The file was cut short inside a quoted cell.
            _line[_end++] = '"';
            _isQuoted = false;
        }

        _line[_end++] = '\n';
        return true;
    }

    /// <summary>Replaces stray quotes and shortens runs of spaces, in place. Returns the new length.</summary>
    private int Tidy(Span<char> line)
    {
        var length = 0;
        var isCellStart = !_isQuoted;
        var justClosed = false;
        foreach (var found in line)
        {
            var letter = found;
            var wasQuoted = _isQuoted;
            if (letter == '"' && (_isQuoted || isCellStart || justClosed))
            {
                if (isCellStart)
                {
                    _quoteLine = file.Line;
                }

                _isQuoted = !_isQuoted;
            }
            else if (letter == '"')
            {
                letter = LiteralQuote;
            }
            else if (separator == ' ' && !_isQuoted && letter is ' ' or '\t')
            {
                if (isCellStart)
                {
                    continue;
                }

                letter = ' ';
            }

            justClosed = wasQuoted && !_isQuoted;
            isCellStart = !_isQuoted && (letter == separator || (isCellStart && letter == ' '));
            line[length++] = letter;
        }

        return length;
    }

    private InputException UnclosedQuote() =>
        new(
            $"{file.Path}, line {_quoteLine}: a cell starts with a quote (\") that is never closed. Close or remove it."
        );
}
