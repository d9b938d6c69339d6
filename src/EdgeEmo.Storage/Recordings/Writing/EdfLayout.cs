using System.Globalization;
using System.Text;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>
/// What an EDF+ file holds, and in what order: electrodes, the flag for lost samples, contact, motion and annotations.
/// </summary>
internal sealed record EdfLayout(StreamFormat Format, IReadOnlyList<ChannelScale> Scales)
{
    public const int ContactsPerRecord = 2;
    public const string Equipment = "EdgeEmo";

    /// <summary>No headset's motion sensor is faster.</summary>
    private const int MaxMotionsPerRecord = 128;

    private static readonly ChannelScale Unscaled = new(short.MinValue, short.MaxValue, short.MinValue, short.MaxValue);

    public DateTime? Start { get; init; }

    /// <summary>A word for where <see cref="Start"/> came from.</summary>
    public string? TimeSource { get; init; }

    public string? Subject { get; init; }

    /// <summary>Room in each record, an even number.</summary>
    public int AnnotationBytes { get; init; } = 512;

    /// <summary>Can be left out where there is no gap and the last record is full.</summary>
    public bool HasLostSignal { get; init; } = true;

    /// <summary>
    /// Writes EDF+D, without the records that lie wholly in a gap.
    /// MNE does not place such a file's annotations correctly.
    /// </summary>
    public bool IsDiscontinuous { get; init; }

    public int SamplesPerRecord { get; } = SamplesPerRecordAt(Format.RateHz);

    /// <summary>1, unless the rate is not a whole number.</summary>
    public double RecordSeconds { get; } = Fitted(SamplesPerRecordAt(Format.RateHz) / Format.RateHz);

    public int MotionsPerRecord => Math.Min(SamplesPerRecord, MaxMotionsPerRecord);

    public int RecordBytes => sizeof(short) * Signals().Sum(signal => signal.Samples);

    public static int SamplesPerRecordAt(double rateHz) => Math.Max(1, (int)Math.Round(rateHz));

    /// <summary>The nearest number that a field of eight characters can hold.</summary>
    public static double Fitted(double value) => double.Parse(Number(value), CultureInfo.InvariantCulture);

    public static string PatientField(string? subject) => $"{PatientCode.Of(subject)} X X X".PadRight(80);

    /// <summary>The header's three fields from the recording's description to the start's time.</summary>
    public static string DateFields(DateTime? start, string? timeSource)
    {
        // EDF's two-digit years run from 1985 to 2084.
        start = start is { Year: >= 1985 and <= 2084 } ? start : null;
        var date = start?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X";
        var description = $"Startdate {date} X X {Equipment}{(timeSource is null ? "" : $" time={timeSource}")}";
        return description.PadRight(80)
            + (start ?? new DateTime(1985, 1, 1)).ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture);
    }

    /// <summary>With a count of no records.</summary>
    public byte[] Header()
    {
        var signals = Signals();
        var header = new StringBuilder();
        void Add(int width, string text) => header.Append(text.PadRight(width), 0, width);
        void AddEach(int width, Func<SignalEntry, string> text)
        {
            foreach (var signal in signals)
            {
                Add(width, text(signal));
            }
        }

        Add(8, "0"); // Version.
        header.Append(PatientField(Subject));
        header.Append(DateFields(Start, TimeSource));
        Add(8, Number(EdfFields.BlockBytes * (signals.Count + 1)));
        Add(44, IsDiscontinuous ? "EDF+D" : "EDF+C");
        Add(8, "0"); // Records.
        Add(8, Number(RecordSeconds));
        Add(4, Number(signals.Count));
        AddEach(16, signal => signal.Label);
        AddEach(80, signal => signal.Transducer);
        AddEach(8, signal => signal.Unit);
        AddEach(8, signal => Number(signal.Scale.PhysicalMin));
        AddEach(8, signal => Number(signal.Scale.PhysicalMax));
        AddEach(8, signal => Number(signal.Scale.DigitalMin));
        AddEach(8, signal => Number(signal.Scale.DigitalMax));
        AddEach(80, _ => ""); // Filters.
        AddEach(8, signal => Number(signal.Samples));
        AddEach(32, _ => ""); // Reserved.
        return Encoding.ASCII.GetBytes(header.ToString());
    }

    // With as many decimals as fit a field of eight characters.
    private static string Number(double value) =>
        Enumerable
            .Range(0, 7)
            .Select(dropped => value.ToString($"0.{new string('#', 6 - dropped)}", CultureInfo.InvariantCulture))
            .First(text => text.Length <= 8);

    private List<SignalEntry> Signals()
    {
        // A headset's range does not fit eight digits exactly, so its step is spelt out for our own reader.
        var transducer = Format.CountsPerMicrovolt is { } counts
            ? FormattableString.Invariant($"counts/uV={counts:R}")
            : "";
        var signals = new List<SignalEntry>();
        foreach (var (channel, name) in Format.Montage.Names.Index())
        {
            signals.Add(new SignalEntry(name, SamplesPerRecord, Scales[channel], "uV", transducer));
        }

        if (HasLostSignal)
        {
            signals.Add(new SignalEntry("MISC Lost", SamplesPerRecord, Unscaled));
        }

        if (Format.HasContact)
        {
            var unsigned = Unscaled with { PhysicalMin = 0, PhysicalMax = ushort.MaxValue };
            signals.AddRange(
                Format.Montage.Names.Select(name => new SignalEntry($"MISC CQ_{name}", ContactsPerRecord, unsigned))
            );
        }

        signals.AddRange(
            Format.MotionChannels.Select(name => new SignalEntry($"MISC {name}", MotionsPerRecord, Unscaled))
        );
        signals.Add(new SignalEntry("EDF Annotations", AnnotationBytes / sizeof(short), Unscaled));
        return signals;
    }

    private sealed record SignalEntry(
        string Label,
        int Samples,
        ChannelScale Scale,
        string Unit = "",
        string Transducer = ""
    );
}
