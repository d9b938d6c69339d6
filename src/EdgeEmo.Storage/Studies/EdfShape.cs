using System.Globalization;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Studies;

/// <summary>Where the records of one of our own EDF+ files lie. Its last signal is the annotations.</summary>
internal sealed record EdfShape(
    int HeaderBytes,
    int RecordBytes,
    int AnnotationBytes,
    double RecordSeconds,
    long StatedRecords,
    long WholeRecords
)
{
    private const int MaxSignals = 256;
    private const int MaxSamplesPerRecord = 8192;

    /// <summary>
    /// Null for a file that ends inside its header; <see cref="InvalidDataException"/> for a header that is not ours.
    /// </summary>
    public static EdfShape? Read(Stream file)
    {
        var front = new byte[EdfFields.BlockBytes];
        if (file.ReadAtLeast(front, front.Length, throwOnEndOfStream: false) < front.Length)
        {
            return null;
        }

        var signals = (int)Number(front.AsSpan(EdfFields.SignalCount), 2, MaxSignals);
        var rest = new byte[signals * EdfFields.BlockBytes];
        if (file.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) < rest.Length)
        {
            return null;
        }

        var headerBytes = front.Length + rest.Length;
        var lastLabel = EdfFields.OfSignal.Read(rest, signals - 1, EdfFields.OfSignal.Label);
        var statedHeaderBytes = Number(front.AsSpan(EdfFields.HeaderBytes), 0, int.MaxValue);
        if (statedHeaderBytes != headerBytes || !lastLabel.StartsWith("EDF Annotations"u8))
        {
            throw Damaged();
        }

        var signalBytes = Enumerable.Range(0, signals).Select(signal => BytesOf(signal, rest)).ToList();
        var recordBytes = signalBytes.Sum();
        var hasCount = long.TryParse(front.AsSpan(EdfFields.RecordCount), CultureInfo.InvariantCulture, out var count);
        return new EdfShape(
            headerBytes,
            recordBytes,
            AnnotationBytes: signalBytes[^1],
            RecordSeconds: Number(front.AsSpan(EdfFields.RecordSeconds), 0, 2),
            StatedRecords: hasCount ? count : -1,
            WholeRecords: (file.Length - headerBytes) / recordBytes
        );
    }

    public long BytesWith(long records) => HeaderBytes + (records * RecordBytes);

    private static int BytesOf(int signal, byte[] blocks)
    {
        var samples = EdfFields.OfSignal.Read(blocks, signal, EdfFields.OfSignal.Samples);
        return sizeof(short) * (int)Number(samples, 1, MaxSamplesPerRecord);
    }

    private static double Number(ReadOnlySpan<byte> field, double lowest, double highest)
    {
        if (double.TryParse(field, CultureInfo.InvariantCulture, out var value) && value >= lowest && value <= highest)
        {
            return value;
        }

        throw Damaged();
    }

    private static InvalidDataException Damaged() => new("its header is damaged");
}
