using System.Buffers.Binary;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>
/// One signal's entry in the header. A limit that is no number is NaN: it matters only if the signal is used.
/// </summary>
internal sealed record EdfSignal(
    string Label,
    string Transducer,
    string Unit,
    int Samples,
    int BytesPerSample,
    int Offset
)
{
    public required double PhysicalMin { get; init; }

    public required double PhysicalMax { get; init; }

    public required double DigitalMin { get; init; }

    public required double DigitalMax { get; init; }

    public bool IsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";

    public double Gain => (PhysicalMax - PhysicalMin) / (DigitalMax - DigitalMin);

    public ReadOnlySpan<byte> Bytes(ReadOnlySpan<byte> record) => record.Slice(Offset, Samples * BytesPerSample);

    public int Digital(ReadOnlySpan<byte> record, int sample)
    {
        var bytes = record[(Offset + (sample * BytesPerSample))..];
        return BytesPerSample == 2
            ? BinaryPrimitives.ReadInt16LittleEndian(bytes)
            : BinaryPrimitives.ReadUInt16LittleEndian(bytes) | ((sbyte)bytes[2] << 16);
    }

    public double Physical(double digital) => PhysicalMin + ((digital - DigitalMin) * Gain);
}
