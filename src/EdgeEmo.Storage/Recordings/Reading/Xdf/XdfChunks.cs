using System.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

internal enum XdfTag
{
    StreamHeader = 2,
    Samples = 3,
    ClockOffset = 4,
}

/// <summary>Walks through the chunks that belong to a stream. A file may be cut anywhere.</summary>
internal sealed class XdfChunks(Stream file, RecordingNotes notes) : IDisposable
{
    public static ReadOnlySpan<byte> Signature => "XDF:"u8;

    private const int TagAndIdBytes = sizeof(ushort) + sizeof(uint);

    private readonly long _fileBytes = file.Length;

    /// <summary>Stands after the stream's id in the present chunk.</summary>
    public BinaryReader Reader { get; } = new(file, Encoding.UTF8, leaveOpen: true);

    public XdfTag Tag { get; private set; }

    public uint StreamId { get; private set; }

    /// <summary>The place in the file where the present chunk ends.</summary>
    public long End { get; private set; } = Signature.Length;

    public long BytesLeft => End - file.Position;

    public void Rewind() => End = Signature.Length;

    public void Dispose() => Reader.Dispose();

    public bool MoveNext()
    {
        while (End < _fileBytes)
        {
            var start = End;
            file.Position = start;
            End = _fileBytes;
            if (ReadLength() is not { } length || length < sizeof(ushort))
            {
                notes.Warn($"The file is damaged or cut short at byte {start}: what follows was not read.");
                End = _fileBytes;
                return false;
            }

            if (length > BytesLeft)
            {
                notes.Warn("The file is cut short: the samples that it holds were read.");
            }

            End = file.Position + Math.Min(length, BytesLeft);
            if (BytesLeft >= TagAndIdBytes)
            {
                Tag = (XdfTag)Reader.ReadUInt16();
                StreamId = Reader.ReadUInt32();
                if (Enum.IsDefined(Tag))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>A byte that gives a number's width, and then the number. Null where the chunk holds none.</summary>
    public long? ReadLength()
    {
        var width = BytesLeft > 0 ? Reader.ReadByte() : 0;
        return width switch
        {
            _ when width > BytesLeft => null,
            1 => Reader.ReadByte(),
            4 => Reader.ReadUInt32(),
            8 => (long)Math.Min(Reader.ReadUInt64(), long.MaxValue),
            _ => null,
        };
    }
}
