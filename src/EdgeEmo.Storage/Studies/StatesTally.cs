using System.Buffers;
using System.Text;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// Counts the rows of one recording's states. It reads each byte once, however the file grows, and allocates nothing
/// for a row.
/// </summary>
internal sealed class StatesTally
{
    private const int BufferBytes = 64 * 1024;

    private readonly List<string> _profiles = [];
    private byte[] _profileCell = [];
    private int _reasonColumn = -1;
    private int _profileColumn = -1;

    /// <summary>The length of the file when it was last read to its end.</summary>
    public long SeenBytes { get; private set; }

    /// <summary>Up to the end of the last whole row.</summary>
    public long CountedBytes { get; private set; }

    /// <summary>Those outside a calibration, whose rows do not say how good the signal was.</summary>
    public int JudgedSeconds { get; private set; }

    public int UsableSeconds { get; private set; }

    /// <summary>Those that gave the states, the latest last.</summary>
    public IReadOnlyList<string> Profiles => _profiles;

    public void CountNewRows(Stream file)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        try
        {
            var length = file.Length;
            int wholeBytes;
            do
            {
                file.Position = CountedBytes;
                var block = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
                wholeBytes = block.LastIndexOf((byte)'\n') + 1;
                CountRows(block[..wholeBytes]);
                CountedBytes += wholeBytes;
            } while (wholeBytes > 0);

            SeenBytes = length;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    // No cell of ours holds a comma, since labels and profiles are names.
    private static ReadOnlySpan<byte> CellOf(ReadOnlySpan<byte> row, int column)
    {
        foreach (var cell in row.Split((byte)','))
        {
            if (column-- == 0)
            {
                return row[cell];
            }
        }

        return [];
    }

    private void CountRows(ReadOnlySpan<byte> rows)
    {
        foreach (var line in rows.Split((byte)'\n'))
        {
            var row = rows[line];
            if (row.StartsWith("t,"u8))
            {
                var headings = Encoding.UTF8.GetString(row).Split(',');
                _reasonColumn = Array.IndexOf(headings, "reason");
                _profileColumn = Array.IndexOf(headings, "profile");
            }
            else if (_reasonColumn >= 0 && !row.IsEmpty)
            {
                Judge(CellOf(row, _reasonColumn));
                NoteProfile(CellOf(row, _profileColumn));
            }
        }
    }

    private void Judge(ReadOnlySpan<byte> reason)
    {
        if (!reason.SequenceEqual("calibrating"u8))
        {
            JudgedSeconds++;
            UsableSeconds += reason.IsEmpty || reason.SequenceEqual("warming_up"u8) ? 1 : 0;
        }
    }

    private void NoteProfile(ReadOnlySpan<byte> cell)
    {
        if (!cell.IsEmpty && !cell.SequenceEqual(_profileCell))
        {
            _profileCell = cell.ToArray();
            var profile = Core.Names.Normalize(CsvCell.Unguard(Encoding.UTF8.GetString(cell)).ToString());
            _profiles.Remove(profile);
            _profiles.Add(profile);
        }
    }
}
