using System.Buffers;
using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Devices.Emotiv.Protocol;

namespace EdgeEmo.Devices.Emotiv.Captures;

/// <summary>
/// A capture's text: a report a line, as 32 hexadecimal bytes, with or without separators. A comment starts with '#';
/// before the first report, <c># serial: S</c> and <c># feature: HEX</c> give what the key is made from.
/// </summary>
internal sealed class CaptureReader : IDisposable
{
    private readonly string _path;
    private readonly Stream _file;
    private readonly StringBuilder _line = new();
    private readonly char[] _digits = new char[2 * (Report.Length + 1)];
    private long _lineNumber;
    private int _previousByte;

    public CaptureReader(string path)
    {
        _path = path;
        try
        {
            _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot read the capture {path}: {WhyNotOpened(path, error)}. Check the path and its permissions.",
                error
            );
        }
    }

    public string? Serial { get; private set; }

    public byte[]? FeatureReport { get; private set; }

    public long Reports { get; private set; }

    public long BadLines { get; private set; }

    /// <summary>The number and text of the first line that was neither a report nor a comment.</summary>
    public (long Number, string Text)? FirstBadLine { get; private set; }

    public bool TryRead(out Report report)
    {
        while (ReadLine())
        {
            if (TryParseLine(out report))
            {
                Reports++;
                return true;
            }
        }

        report = default;
        return false;
    }

    public void Dispose() => _file.Dispose();

    private static string WhyNotOpened(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "it is a folder";
        }

        return File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file";
    }

    // All that matters in a capture is ASCII.
    // Leaving out zeros and high bytes therefore reads UTF-8, UTF-16, UTF-32 and the code pages alike.
    private bool ReadLine()
    {
        _line.Clear();
        _lineNumber++;
        for (var length = 0; ; length++)
        {
            var next = _file.ReadByte();
            if (next < 0)
            {
                return _line.Length > 0;
            }

            if (length > Limits.TextLineBytes)
            {
                throw new InputException(
                    $"Line {_lineNumber} of {_path} is longer than 1 MiB. "
                        + "A capture has one report of 64 hexadecimal digits on each line."
                );
            }

            if (next is 0 or > 127)
            {
                continue;
            }

            var endsSameLine = _previousByte == '\r' && next == '\n';
            _previousByte = next;
            if (next is not ('\r' or '\n'))
            {
                _line.Append((char)next);
            }
            else if (!endsSameLine)
            {
                return true;
            }
        }
    }

    private bool TryParseLine(out Report report)
    {
        var count = CollectDigits(out var commentStart);
        Span<byte> bytes = stackalloc byte[Report.Length + 1];
        if (
            count > 0
            && count <= _digits.Length
            && Convert.FromHexString(_digits.AsSpan(0, count), bytes, out _, out var length) == OperationStatus.Done
            && Report.TryFrom(bytes[..length], out report)
        )
        {
            return true;
        }

        if (count > 0)
        {
            BadLines++;
            FirstBadLine ??= (_lineNumber, _line.ToString());
        }
        else if (Reports == 0 && commentStart < _line.Length)
        {
            ReadHeader(_line.ToString()[(commentStart + 1)..]);
        }

        report = default;
        return false;
    }

    /// <summary>Copies the line up to any comment, less separators and "0x", and returns how long that is.</summary>
    private int CollectDigits(out int commentStart)
    {
        var count = 0;
        commentStart = 0;
        foreach (var chunk in _line.GetChunks())
        {
            foreach (var letter in chunk.Span)
            {
                if (letter == '#')
                {
                    return count;
                }

                commentStart++;
                if (letter is 'x' or 'X' && count > 0 && count <= _digits.Length && _digits[count - 1] == '0')
                {
                    count--;
                }
                else if (letter is not (<= ' ' or ',' or ';' or ':' or '-' or '"'))
                {
                    // Digits that find no room are still counted, which makes the line a bad one.
                    if (count < _digits.Length)
                    {
                        _digits[count] = letter;
                    }

                    count++;
                }
            }
        }

        return count;
    }

    private void ReadHeader(string comment)
    {
        if (comment.Split([':', '='], 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } value])
        {
            return;
        }

        if (name.Equals("serial", StringComparison.OrdinalIgnoreCase))
        {
            Serial = value;
        }
        else if (name.Equals("feature", StringComparison.OrdinalIgnoreCase))
        {
            FeatureReport = DongleOptions.ParseFeatureReport(value);
        }
    }
}
