using System.Globalization;
using System.Text;
using System.Text.Unicode;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;
using OfSignal = EdgeEmo.Storage.Recordings.EdfFields.OfSignal;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>
/// The header of an EDF or BDF file, checked against the file's size before anything is allocated on its word.
/// </summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = EdfFields.BlockBytes;
    private const byte BdfMark = 0xFF;
    private const int MaxRecordBytes = 16 * 1024 * 1024;
    private const double Gigabyte = 1e9;

    private readonly string _path;

    /// <summary>Leaves the stream at the first data record.</summary>
    public EdfHeader(string path, Stream stream, RecordingNotes notes)
    {
        _path = path;
        ReadOnlySpan<byte> main = ReadBlocks(stream, 1);
        Patient = Decode(main[EdfFields.Patient]);
        Recording = Decode(main[EdfFields.Recording]);
        Reserved = Decode(main[EdfFields.Reserved]);
        IsBdf = main[0] == BdfMark || (!HasEdfVersion(main) && Reserved is "24BIT" or ['B', 'D', 'F', ..]);
        Signals = ReadSignals(stream, (int)Whole(main[EdfFields.SignalCount], "number of signals", least: 1));
        RecordBytes = Signals[^1].Offset + (Signals[^1].Samples * Signals[^1].BytesPerSample);
        RecordSeconds = Number(main[EdfFields.RecordSeconds]);
        var isAnnotationsAlone = RecordSeconds == 0 && Signals.All(signal => signal.IsAnnotations);
        if (RecordSeconds is not (>= 1e-6 and <= 1e8) && !isAnnotationsAlone)
        {
            throw Damaged($"the length of a record is {Names.Quote(Decode(main[EdfFields.RecordSeconds]))} seconds");
        }

        if (Number(main[EdfFields.HeaderBytes]) != stream.Position)
        {
            notes.Warn(
                "The header gives a wrong size for itself: "
                    + $"{stream.Position} bytes were assumed, to fit its {Signals.Count} signals."
            );
        }

        var promised = Whole(main[EdfFields.RecordCount], "number of records", least: -1);
        Records = CountRecords(promised, stream.Length - stream.Position, notes);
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
        if (head.Length < EdfFields.Version.End.Value)
        {
            return false;
        }

        if (head[0] == BdfMark && head[1..].StartsWith("BIOSEMI"u8))
        {
            return true;
        }

        // A table of numbers in wide columns can start as EDF does, but it has lines.
        var sizesAgree =
            head.Length == BlockBytes
            && Number(head[EdfFields.HeaderBytes]) == BlockBytes * (Number(head[EdfFields.SignalCount]) + 1);
        var hasNoLines = !head.ContainsAny("\r\n"u8);

        // Some writers put a date or their name where the version belongs.
        return HasEdfVersion(head) ? sizesAgree || hasNoLines : sizesAgree && hasNoLines;
    }

    /// <summary>
    /// The standard asks for ASCII or UTF-8 padded with spaces; real files also have Latin-1 and NUL.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> field) =>
        (Utf8.IsValid(field) ? Encoding.UTF8 : Encoding.Latin1).GetString(field).Replace('\0', ' ').Trim();

    public double RateOf(EdfSignal signal) => Math.Round(signal.Samples / RecordSeconds, 9);

    public InputException Damaged(string finding) =>
        new($"{_path} has a damaged {(IsBdf ? "BDF" : "EDF")} header: {finding}. Export or copy the file again.");

    private static bool HasEdfVersion(ReadOnlySpan<byte> head) => Decode(head[EdfFields.Version]) == "0";

    private static double Number(ReadOnlySpan<byte> field)
    {
        var text = Decode(field).Replace(',', '.');
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }

    private long Whole(ReadOnlySpan<byte> field, string meaning, int least)
    {
        var value = Number(field);
        if (!double.IsInteger(value) || value < least || value >= Math.Pow(10, field.Length))
        {
            throw Damaged($"the {meaning} is {Names.Quote(Decode(field))}");
        }

        return (long)value;
    }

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
        var bytesPerSample = IsBdf ? 3 : 2;
        var offset = 0L;
        for (var i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> Field(Range field) => OfSignal.Read(blocks, i, field);

            var samples = Whole(Field(OfSignal.Samples), $"number of samples in a record of signal {i + 1}", least: 0);
            signals[i] = new EdfSignal(
                Decode(Field(OfSignal.Label)),
                Decode(Field(OfSignal.Transducer)),
                Decode(Field(OfSignal.Unit)),
                (int)samples,
                bytesPerSample,
                (int)offset
            )
            {
                PhysicalMin = Number(Field(OfSignal.PhysicalMin)),
                PhysicalMax = Number(Field(OfSignal.PhysicalMax)),
                DigitalMin = Number(Field(OfSignal.DigitalMin)),
                DigitalMax = Number(Field(OfSignal.DigitalMax)),
            };
            offset += samples * bytesPerSample;
        }

        if (offset is <= 0 or > MaxRecordBytes)
        {
            throw Damaged($"it promises records of {offset} bytes, and 1 byte to 16 MiB can be read");
        }

        return signals;
    }

    private long CountRecords(long promised, long dataBytes, RecordingNotes notes)
    {
        var (held, spareBytes) = Math.DivRem(dataBytes, RecordBytes);
        var promisedBytes = (double)promised * RecordBytes;
        if (promisedBytes > Gigabyte && promisedBytes > 100.0 * dataBytes)
        {
            throw Damaged($"it promises {promisedBytes / Gigabyte:0.#} GB of data, and the file has {dataBytes} bytes");
        }

        if (promised > held)
        {
            notes.Warn(
                $"The file is cut short: its header promises {promised} records, and the {held} whole ones were read."
            );
        }
        else if (promised < held)
        {
            notes.Warn(
                "The file was not closed properly: "
                    + $"its header counts {promised} records, and the {held} that it holds were read."
            );
        }
        else if (spareBytes > 0)
        {
            notes.Warn($"The file ends with a record that is cut short: its {spareBytes} bytes were left out.");
        }

        return held;
    }
}
