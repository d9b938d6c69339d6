using System.Text;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>Writes an XDF file chunk by chunk.</summary>
internal sealed class MadeUpXdf
{
    private readonly List<byte> _bytes = [.. "XDF:"u8];

    public byte[] Bytes => [.. _bytes];

    public MadeUpXdf Header(uint id, string type, string format, double rateHz, string labels, string unit = "")
    {
        var names = labels.Split(' ');
        var channels = names.Select(name => $"<channel><label>{name}</label><unit>{unit}</unit></channel>");
        return Xml(
            id,
            $"<info><name>{type} {id}</name><type>{type}</type><channel_count>{names.Length}</channel_count>"
                + $"<nominal_srate>{rateHz}</nominal_srate><channel_format>{format}</channel_format>"
                + $"<desc><channels>{string.Concat(channels)}</channels></desc></info>"
        );
    }

    public MadeUpXdf Xml(uint id, string xml) => Chunk(2, id, writer => writer.Write(Encoding.UTF8.GetBytes(xml)));

    /// <summary>Only the first sample has a stamp.</summary>
    public MadeUpXdf Samples(uint id, double stamp, int count, Action<BinaryWriter, int> writeValues) =>
        Chunk(3, id, writer =>
        {
            writer.Write((byte)4);
            writer.Write(count);
            for (var sample = 0; sample < count; sample++)
            {
                writer.Write(sample == 0 ? [8, .. BitConverter.GetBytes(stamp)] : new byte[1]);
                writeValues(writer, sample);
            }
        });

    public MadeUpXdf Marker(uint id, double stamp, string text) =>
        Samples(id, stamp, 1, (writer, _) =>
            writer.Write([1, (byte)Encoding.UTF8.GetByteCount(text), .. Encoding.UTF8.GetBytes(text)])
        );

    public MadeUpXdf Offset(uint id, double atSeconds, double offsetSeconds) => Chunk(4, id, writer =>
        {
            writer.Write(atSeconds);
            writer.Write(offsetSeconds);
        });

    private MadeUpXdf Chunk(ushort tag, uint id, Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(tag);
        writer.Write(id);
        write(writer);
        _bytes.AddRange([4, .. BitConverter.GetBytes((int)content.Length), .. content.ToArray()]);
        return this;
    }
}
