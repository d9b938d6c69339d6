using System.Globalization;
using System.Text;
using System.Text.Unicode;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>The header of an EDF or BDF file, checked against the file's size before anything is allocated on its word.</summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = 256;
    private const int MaxRecordBytes = 16 * 1024 * 1024;
    private const double Gigabyte = 1e9;

    private readonly string _path;

    /// <summary>Leaves the stream at the first data record.</summary>
    public EdfHeader(string path, Stream stream, RecordingNotes notes)
    {
        _path = path;
        var main = ReadBlocks(stream, 1);
        IsBdf = main[0] == 0xFF;
        Patient = Decode(main.AsSpan(8, 80));
        Recording = Decode(main.AsSpan(88, 80));
        Reserved = Decode(main.AsSpan(192, 44));
        Signals = ReadSignals(stream, (int)Whole(main.AsSpan(252, 4), "number of signals", least: 1));
        RecordBytes = Signals[^1].Offset + (Signals[^1].Samples * Signals[^1].BytesPerSample);
        RecordSeconds = Number(main.AsSpan(244, 8));
        if (
            RecordSeconds is not (>= 1e-6 and <= 1e8)
            && !(RecordSeconds == 0 && Signals.All(signal => signal.IsAnnotations))
        )
        {
            throw Damaged($"the length of a record is {Names.Quote(Decode(main.AsSpan(244, 8)))} seconds");
        }

        if (Number(main.AsSpan(184, 8)) != stream.Position)
        {
            notes.Warn(
                $"The header gives a wrong size for itself: {stream.Position} bytes were assumed, to fit its {Signals.Count} signals."
            );
        }

        Records = CountRecords(
            Whole(main.AsSpan(236, 8), "number of records", least: -1),
            stream.Length - stream.Position,
            notes
        );
    }

    public bool IsBdf { get; }

    public string Patient { get; }

    public string Recording { get; }

    public string Reserved { get; }

    public IReadOnlyList<EdfSignal> Signals { get; }

    public int RecordBytes { get; }

    public double RecordSeconds { get; }

    /// <summary>The whole records that the file really holds.</summary>
    public long Records { get; }

    public bool IsPlus => Reserved is [_, 'D', 'F', '+', ..];

    public bool IsDiscontinuous => Reserved is [_, 'D', 'F', '+', 'D', ..];

    public static bool IsAtStartOf(Stream stream)
    {
        ReadOnlySpan<byte> head = InputFile.Head(stream, BlockBytes);
        if (head.Length < 8)
        {
            return false;
        }

        // A table of numbers in wide columns can start as EDF does, but it has lines.
        var sizesAgree =
            head.Length == BlockBytes && Number(head.Slice(184, 8)) == BlockBytes * (Number(head[252..]) + 1);
        return (head[0] == 0xFF && head[1..].StartsWith("BIOSEMI"u8))
            || (Decode(head[..8]) == "0" && (sizesAgree || !head.ContainsAny("\r\n"u8)));
    }

    /// <summary>The standard asks for ASCII or UTF-8 padded with spaces; real files also have Latin-1 and NUL.</summary>
    public static string Decode(ReadOnlySpan<byte> field) =>
        (Utf8.IsValid(field) ? Encoding.UTF8 : Encoding.Latin1).GetString(field).Replace('\0', ' ').Trim();

    public double RateOf(EdfSignal signal) => Math.Round(signal.Samples / RecordSeconds, 9);

    public InputException Damaged(string finding) =>
        new($"{_path} has a damaged {(IsBdf ? "BDF" : "EDF")} header: {finding}. Export or copy the file again.");

    private static double Number(ReadOnlySpan<byte> field) =>
        double.TryParse(
            Decode(field).Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        ) && double.IsFinite(value)
            ? value
            : double.NaN;

    private long Whole(ReadOnlySpan<byte> field, string meaning, int least) =>
        Number(field) is var value && double.IsInteger(value) && value >= least && value < Math.Pow(10, field.Length)
            ? (long)value
            : throw Damaged($"the {meaning} is {Names.Quote(Decode(field))}");

    private byte[] ReadBlocks(Stream stream, int count)
    {
        if (stream.Position + (count * BlockBytes) > stream.Length)
        {
            throw Damaged($"it needs {stream.Position + (count * BlockBytes)} bytes, and the file has {stream.Length}");
        }

        var blocks = new byte[count * BlockBytes];
        stream.ReadExactly(blocks);
        return blocks;
    }

    private EdfSignal[] ReadSignals(Stream stream, int count)
    {
        var blocks = ReadBlocks(stream, count);
        var signals = new EdfSignal[count];
        var (bytesPerSample, offset) = (IsBdf ? 3 : 2, 0L);
        for (var i = 0; i < count; i++)
        {
            // Each field is given for all signals before the next field begins.
            ReadOnlySpan<byte> Field(int start, int width) => blocks.AsSpan((start * count) + (i * width), width);

            var samples = Whole(Field(216, 8), $"number of samples in a record of signal {i + 1}", least: 0);
            signals[i] = new EdfSignal(
                Decode(Field(0, 16)),
                Decode(Field(16, 80)),
                Decode(Field(96, 8)),
                (int)samples,
                bytesPerSample,
                (int)offset
            )
            {
                PhysicalMin = Number(Field(104, 8)),
                PhysicalMax = Number(Field(112, 8)),
                DigitalMin = Number(Field(120, 8)),
                DigitalMax = Number(Field(128, 8)),
            };
            offset += samples * bytesPerSample;
        }

        return offset is > 0 and <= MaxRecordBytes
            ? signals
            : throw Damaged($"it promises records of {offset} bytes, and 1 byte to 16 MiB can be read");
    }

    private long CountRecords(long promised, long dataBytes, RecordingNotes notes)
    {
        var (held, spareBytes) = Math.DivRem(dataBytes, RecordBytes);
        var promisedBytes = (double)promised * RecordBytes;
        if (promisedBytes > Gigabyte && promisedBytes > 100.0 * dataBytes)
        {
            throw Damaged($"it promises {promisedBytes / Gigabyte:0.#} GB of data, and the file has {dataBytes} bytes");
        }

        if (promised != held)
        {
            notes.Warn(
                promised > held
                    ? $"The file is cut short: its header promises {promised} records, and the {held} whole ones were read."
                    : $"The file was not closed properly: its header counts {promised} records, and the {held} that it holds were read."
            );
        }
        else if (spareBytes > 0)
        {
            notes.Warn($"The file ends with a record that is cut short: its {spareBytes} bytes were left out.");
        }

        return held;
    }
}
