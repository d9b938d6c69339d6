using System.Buffers;
using System.Buffers.Text;
using System.Text;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Archives;

/// <summary>
/// Copies a recording's states as they are now, with their right times. A study has a million rows, so they stay bytes;
/// no cell that the daemon writes holds a comma.
/// </summary>
/// <param name="only">With a subject, no other profile is named.</param>
internal sealed class StatesCopy(Stream source, RecordingTime time, string? only)
{
    private const int BufferBytes = 16 * 1024;
    private const int EndColumn = 1;
    private const int TimeColumn = 2;
    private const int ProfileColumn = 11;

    private readonly long _length = source.Length;
    private readonly bool _isAsWritten = StartsWithOurHeadings(source);
    private readonly byte[] _ownProfile = Encoding.UTF8.GetBytes(CsvCell.Escape(only));
    private readonly ArrayBufferWriter<byte> _rows = new(BufferBytes);
    private double _endSeconds;

    /// <summary>In a file that something else has saved, there is no telling which cell names a profile.</summary>
    public bool IsPossible => _isAsWritten || only is null;

    public void WriteTo(Stream target)
    {
        if (!_isAsWritten)
        {
            source.CopyTo(target);
            return;
        }

        var buffer = new byte[BufferBytes];
        var held = 0;
        var isHeading = true;
        while (
            source.Read(buffer, held, (int)Math.Min(buffer.Length - held, _length - source.Position))
                is > 0
                    and var read
        )
        {
            var rest = buffer.AsSpan(0, held + read);
            for (int end; (end = rest.IndexOf((byte)'\n')) >= 0; rest = rest[(end + 1)..])
            {
                AddRow(rest[..(end + 1)], isHeading);
                isHeading = false;
            }

            target.Write(_rows.WrittenSpan);
            _rows.ResetWrittenCount();

            // What is left is the start of a row. One that fills the buffer is damage, such as a power cut's zeros.
            held = rest.Length < buffer.Length ? rest.Length : 0;
            rest.CopyTo(buffer);
        }
    }

    private static bool StartsWithOurHeadings(Stream source) =>
        InputFile
            .Head(source, BufferBytes / 100)
            .AsSpan()
            .StartsWith("t,end_s,time,emotion,valence,arousal,happiness,confidence,quality,reason,trust,profile,"u8);

    private void AddRow(ReadOnlySpan<byte> row, bool isHeading)
    {
        if (isHeading || (only is null && !time.IsCorrected))
        {
            _rows.Write(row);
            return;
        }

        var column = 0;
        foreach (var cell in row.Split((byte)','))
        {
            _rows.Write(column == 0 ? default : ","u8);
            AddCell(row[cell], column);
            column++;
        }
    }

    private void AddCell(ReadOnlySpan<byte> cell, int column)
    {
        if (column == EndColumn && Utf8Parser.TryParse(cell, out int endSeconds, out _))
        {
            _endSeconds = endSeconds;
        }

        if (column == TimeColumn && time.IsCorrected && ParseTime(cell) is { } written)
        {
            var corrected = time.Correct(written, _endSeconds).UtcDateTime;
            corrected.TryFormat(_rows.GetSpan(RecordingTime.Format.Length), out var length, RecordingTime.Format);
            _rows.Advance(length);
            return;
        }

        var isOthers = column == ProfileColumn && only is not null && !cell.IsEmpty && !cell.SequenceEqual(_ownProfile);
        _rows.Write(isOthers ? "(other)"u8 : cell);
    }

    private static DateTimeOffset? ParseTime(ReadOnlySpan<byte> cell)
    {
        const int Letters = 24;
        Span<char> text = stackalloc char[Letters];
        return Encoding.UTF8.TryGetChars(cell, text, out var length) ? RecordingTime.Parse(text[..length]) : null;
    }
}
