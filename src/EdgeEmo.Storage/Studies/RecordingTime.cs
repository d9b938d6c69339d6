using System.Globalization;
using System.Text.Json;

namespace EdgeEmo.Storage.Studies;

/// <summary>When a recording began, and how that is known: the content of its <c>.time.json</c>.</summary>
/// <param name="Start">The best time that is known for its first sample.</param>
/// <param name="WrittenStart">What the clock said then, and so what its name, header and rows go by.</param>
/// <param name="Boot">The kernel's id of the boot in which it was made.</param>
/// <param name="Uptime">How long that boot had lasted at its first sample.</param>
public sealed record RecordingTime(
    DateTimeOffset Start,
    TimeSource Source,
    DateTimeOffset WrittenStart,
    string? Boot,
    TimeSpan Uptime
)
{
    internal const string Format = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    private const int Version = 1;
    private const int MaxFileBytes = 4096;

    /// <summary>An answer or a label is stored some minutes after the EEG that it describes.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromHours(1);

    private static readonly string[] SourceWords = ["unknown", "unsynchronised", "phone", "synchronised"];

    /// <summary>Whether <see cref="Start"/> can be relied on.</summary>
    public bool IsKnown => Source is TimeSource.Phone or TimeSource.Synchronised;

    internal bool IsCorrected => Start != WrittenStart;

    internal string SourceWord => SourceWords[(int)Source];

    /// <summary>ISO 8601 in UTC, to the millisecond.</summary>
    public static string TextOf(DateTimeOffset time) => time.UtcDateTime.ToString(Format, CultureInfo.InvariantCulture);

    /// <summary>A time as the daemon writes it into a table, with or without milliseconds, or null.</summary>
    internal static DateTimeOffset? Parse(ReadOnlySpan<char> text)
    {
        const string Written = "yyyy-MM-dd'T'HH:mm:ss.FFF'Z'";
        var culture = CultureInfo.InvariantCulture;
        return DateTimeOffset.TryParseExact(text, Written, culture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;
    }

    /// <summary>Null for a file that is damaged, or of a later version.</summary>
    internal static RecordingTime? Read(Stream file)
    {
        var bytes = new byte[MaxFileBytes];
        var content = bytes.AsSpan(0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        try
        {
            var json = JsonElement.Parse(content.StartsWith("\uFEFF"u8) ? content[3..] : content);
            var source = Array.IndexOf(SourceWords, json.GetProperty("source").GetString());
            var time = new RecordingTime(
                json.GetProperty("start").GetDateTimeOffset(),
                (TimeSource)source,
                json.GetProperty("written_start").GetDateTimeOffset(),
                json.GetProperty("boot").GetString(),
                TimeSpan.FromSeconds(json.GetProperty("uptime_s").GetDouble())
            );
            var isSound = source >= 0 && IsInReach(time.Start) && IsInReach(time.WrittenStart);
            return isSound && json.GetProperty("version").GetInt32() == Version ? time : null;
        }
        catch (Exception damage) when (IsDamage(damage))
        {
            return null;
        }
    }

    internal void Write(Stream file)
    {
        using (var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("start", TextOf(Start));
            json.WriteString("source", SourceWord);
            json.WriteString("written_start", TextOf(WrittenStart));
            json.WriteString("boot", Boot);
            json.WriteNumber("uptime_s", Math.Round(Uptime.TotalSeconds, 3));
            json.WriteEndObject();
        }

        file.WriteByte((byte)'\n');
    }

    /// <summary>
    /// The right time of a row. The clock may have been set before or after it was written, so the row's place in the
    /// recording decides which of the two readings it holds.
    /// </summary>
    internal DateTimeOffset Correct(DateTimeOffset written, double atSeconds)
    {
        var expected = Start.AddSeconds(atSeconds);
        var error = written - expected;
        var errorIfShifted = error + (Start - WrittenStart);
        var least = errorIfShifted.Duration() < error.Duration() ? errorIfShifted : error;
        return least.Duration() <= LongestDelay ? expected + least : expected;
    }

    private static bool IsInReach(DateTimeOffset time) => time.Year is >= 1900 and <= 9000;

    private static bool IsDamage(Exception failure) =>
        failure
            is JsonException
                or KeyNotFoundException
                or InvalidOperationException
                or FormatException
                or OverflowException;
}
