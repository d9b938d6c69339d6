using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Storage.Text;

/// <summary>
/// The lines of a text file, whatever its encoding and line ends. All of users' text is decoded here.
/// </summary>
public sealed class TextFile : IDisposable
{
    private const int HeadBytes = 64 * 1024;

    private readonly StreamReader _text;
    private char[] _buffer = new char[16 * 1024];
    private int _start;
    private int _end;
    private bool _followsCarriageReturn;

    private TextFile(string path, FileStream stream)
    {
        Path = path;
        var head = InputFile.Head(stream, HeadBytes);
        var encoding = TextEncoding.Evident(head);
        if (encoding is null)
        {
            RefuseBinary(head);
            encoding = TextEncoding.GuessCodePage(head);
            EncodingWarning = encoding is null ? null : Guessed(encoding.WebName);
        }

        if (encoding is null or UTF8Encoding)
        {
            encoding = TextEncoding.LenientUtf8(() => EncodingWarning ??= Guessed("windows-1252"));
        }

        _text = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 16 * 1024);
    }

    /// <summary>Set once a code page had to be guessed: a file does not say which one it uses.</summary>
    public string? EncodingWarning { get; private set; }

    internal string Path { get; }

    /// <summary>The number of the line last read, from 1.</summary>
    internal long Line { get; private set; }

    /// <summary>The line last read ends with the file, so it may have been cut short.</summary>
    internal bool LacksLineEnd { get; private set; }

    /// <summary>The whole text, with a line feed after every line.</summary>
    public static string ReadAll(string path, int maxBytes, Action<string>? warn = null)
    {
        using var file = Open(path);
        var bytes = file._text.BaseStream.Length;
        if (bytes > maxBytes)
        {
            throw new InputException(
                $"{path} has {bytes} bytes, and the limit is {maxBytes}: check that it is the right file."
            );
        }

        var text = new StringBuilder();
        while (text.Length <= maxBytes && file.TryReadLine(out var line))
        {
            text.Append(line).Append('\n');
        }

        if (file.EncodingWarning is { } warning)
        {
            warn?.Invoke(warning);
        }

        return text.ToString();
    }

    public void Dispose() => _text.Dispose();

    internal static TextFile Open(string path)
    {
        var stream = InputFile.Open(path);
        try
        {
            return new TextFile(path, stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The line stays valid until the next call.</summary>
    internal bool TryReadLine(out Span<char> line)
    {
        var length = FindLineEnd();
        while (length < 0 && Fill())
        {
            length = FindLineEnd();
        }

        if (length < 0 && _start == _end)
        {
            line = default;
            return false;
        }

        LacksLineEnd = length < 0;
        line = _buffer.AsSpan(_start, LacksLineEnd ? _end - _start : length);
        _start += line.Length;
        _followsCarriageReturn = false;
        if (!LacksLineEnd)
        {
            _followsCarriageReturn = _buffer[_start] == '\r';
            _start++;
        }

        // Files that were joined have a byte-order mark in the middle too.
        line = line.TrimStart('\uFEFF');
        Line++;
        return true;
    }

    private int FindLineEnd()
    {
        if (_followsCarriageReturn && _start < _end)
        {
            _start += _buffer[_start] == '\n' ? 1 : 0;
            _followsCarriageReturn = false;
        }

        return _buffer.AsSpan(_start.._end).IndexOfAny('\r', '\n');
    }

    private bool Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        if (_end > Limits.TextLineBytes)
        {
            throw new InputException(
                $"{Path}, line {Line + 1}: the line is longer than the limit of 1 MiB. Check that it is the right file."
            );
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Min(2 * _buffer.Length, Limits.TextLineBytes + 1));
        }

        var count = _text.Read(_buffer.AsSpan(_end));
        _end += count;
        return count > 0;
    }

    // Text has hardly any control codes but tabs and line ends: one in fifty is too many.
    private static bool LooksBinary(byte[] head) =>
        head.Count(code => code is (> 0 and < 9) or (> 13 and < 26)) > 1 + (head.Length / 50);

    private void RefuseBinary(byte[] head)
    {
        var advice = head switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] =>
                "a workbook or a zip archive: save the sheet as CSV, or unpack the archive",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook: save the sheet as CSV",
            [0x1F, 0x8B, ..] => "compressed: unpack it with gunzip",
            _ when LooksBinary(head) => "binary data of an unknown kind: check that it is the right file",
            _ => null,
        };
        if (advice is not null)
        {
            throw new InputException($"{Path} is {advice}.");
        }
    }

    private string Guessed(string codePage) =>
        $"{Path} is not valid UTF-8, so {codePage} was assumed. If any letters look wrong, save it as UTF-8.";
}
