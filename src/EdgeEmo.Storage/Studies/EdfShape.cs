using System.Globalization;
using EdgeEmo.Storage.Recordings.Writing;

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

    /// <summary>Null for a file that ends inside its header; <see cref="InvalidDataException"/> for a header that is not ours.</summary>
    public static EdfShape? Read(Stream file)
    {
        var front = new byte[EdfLayout.FixedHeaderBytes];
        if (file.ReadAtLeast(front, front.Length, throwOnEndOfStream: false) < front.Length)
        {
            return null;
        }

        var signals = (int)Number(front.AsSpan(252, 4), 2, MaxSignals);
        var rest = new byte[signals * EdfLayout.FixedHeaderBytes];
        if (file.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) < rest.Length)
        {
            return null;
        }

        var headerBytes = front.Length + rest.Length;
        if (
            Number(front.AsSpan(184, 8), 0, int.MaxValue) != headerBytes
            || !rest.AsSpan((signals - 1) * 16).StartsWith("EDF Annotations"u8)
        )
        {
            throw new InvalidDataException("its header is damaged");
        }

        var signalBytes = Enumerable
            .Range(0, signals)
            .Select(signal =>
                sizeof(short) * (int)Number(rest.AsSpan((signals * 216) + (signal * 8), 8), 1, MaxSamplesPerRecord)
            )
            .ToList();
        var stated = long.TryParse(
            front.AsSpan(EdfLayout.RecordCountOffset, 8),
            CultureInfo.InvariantCulture,
            out var count
        )
            ? count
            : -1;
        return new EdfShape(
            headerBytes,
            signalBytes.Sum(),
            signalBytes[^1],
            Number(front.AsSpan(244, 8), 0, 2),
            stated,
            (file.Length - headerBytes) / signalBytes.Sum()
        );
    }

    public long BytesWith(long records) => HeaderBytes + (records * RecordBytes);

    private static double Number(ReadOnlySpan<byte> field, double lowest, double highest) =>
        double.TryParse(field, CultureInfo.InvariantCulture, out var value) && value >= lowest && value <= highest
            ? value
            : throw new InvalidDataException("its header is damaged");
}
