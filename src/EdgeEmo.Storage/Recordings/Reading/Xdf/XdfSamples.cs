using System.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

/// <summary>Reads one stream's samples out of its chunks: a sample's stamp, and then each of its values.</summary>
internal sealed class XdfSamples(XdfStream stream, XdfChunks chunks)
{
    private const int LongestTextBytes = 64 * 1024;

    private long _leftInChunk;

    /// <summary>On the sender's own clock.</summary>
    public double StampSeconds { get; private set; }

    public double OffsetSeconds => stream.Clock.OffsetAt(chunks.End, StampSeconds);

    /// <summary>Call it when the chunks stand on one of this stream's.</summary>
    public void BeginChunk() => _leftInChunk = chunks.ReadLength() ?? 0;

    /// <summary>False once the chunk has no further whole sample.</summary>
    public bool MoveNext()
    {
        var stampBytes = _leftInChunk > 0 && chunks.BytesLeft > 0 ? chunks.Reader.ReadByte() : -1;
        var isWhole = chunks.BytesLeft >= stampBytes + (stream.ChannelCount * stream.ValueBytes);
        if (stampBytes is not (0 or sizeof(double)) || !isWhole)
        {
            _leftInChunk = 0;
            return false;
        }

        var stepSeconds = stream.RateHz > 0 ? 1 / stream.RateHz : 0;
        var stamp = stampBytes == 0 ? double.NaN : chunks.Reader.ReadDouble();
        StampSeconds = double.IsFinite(stamp) ? stamp : StampSeconds + stepSeconds;
        _leftInChunk--;
        return true;
    }

    public double ReadNumber() =>
        stream.Format switch
        {
            "int8" => chunks.Reader.ReadSByte(),
            "int16" => chunks.Reader.ReadInt16(),
            "int32" => chunks.Reader.ReadInt32(),
            "int64" => chunks.Reader.ReadInt64(),
            "float32" => chunks.Reader.ReadSingle(),
            _ => chunks.Reader.ReadDouble(),
        };

    /// <summary>A long text is cut. One that the chunk does not hold is empty, and ends the chunk.</summary>
    public string ReadText()
    {
        if (_leftInChunk < 0 || chunks.ReadLength() is not { } length || length > chunks.BytesLeft)
        {
            _leftInChunk = -1;
            return "";
        }

        var bytes = chunks.Reader.ReadBytes((int)Math.Min(length, LongestTextBytes));
        chunks.Reader.BaseStream.Position += length - bytes.Length;
        return Encoding.UTF8.GetString(bytes);
    }
}
