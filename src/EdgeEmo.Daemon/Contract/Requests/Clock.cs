using System.Globalization;
using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Contract;

/// <summary>With no field the time is only reported.</summary>
internal sealed record ClockRequest : IRequest<ClockRequest>
{
    /// <summary>The year 5138. A count of milliseconds is larger.</summary>
    private const double MaxUnixSeconds = 1e11;

    private static readonly string[] Formats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzz",
        "yyyy-MM-dd'T'HH:mmzzz",
        "yyyyMMdd'T'HHmmss.FFFFFFFzzz",
    ];

    /// <summary>What the sender's clock says: ISO 8601 with its zone, or Unix seconds.</summary>
    public string? Time { get; init; }

    public static ClockRequest Read(FieldReader fields) =>
        new()
        {
            Time = fields.IsText("time")
                ? fields.Text("time")!.Trim()
                : fields.Number("time", "ISO 8601 text or Unix seconds")?.ToString(CultureInfo.InvariantCulture),
        };

    public DateTimeOffset? ToTime()
    {
        if (Time is null)
        {
            return null;
        }

        var culture = CultureInfo.InvariantCulture;
        if (double.TryParse(Time, NumberStyles.Float, culture, out var seconds) && double.IsFinite(seconds))
        {
            return seconds is >= 0 and < MaxUnixSeconds
                ? DateTimeOffset.UnixEpoch.AddSeconds(seconds)
                : throw new InputException(
                    $"The time {Names.Quote(Time)} is far from today. A number counts seconds since 1970, "
                        + "not milliseconds."
                );
        }

        return DateTimeOffset.TryParseExact(Plain(Time), Formats, culture, DateTimeStyles.None, out var time)
            ? time
            : throw new InputException(
                $"The time {Names.Quote(Time)} cannot be read. Give ISO 8601 with its zone, such as "
                    + "2026-12-21T10:15:02Z or 2026-12-21T11:15:02+01:00, or Unix seconds."
            );
    }

    /// <summary>Also takes what <c>date</c> and Python print: a space, a decimal comma and nanoseconds.</summary>
    private static string Plain(string time)
    {
        const int MaxDecimals = 7;
        var text = time.ToUpperInvariant().Replace(' ', 'T').Replace(',', '.').Replace("Z", "+00:00");
        var point = text.IndexOf('.');
        var decimals = point < 0 ? 0 : text.AsSpan(point + 1).IndexOfAnyExceptInRange('0', '9');
        return decimals > MaxDecimals ? text.Remove(point + 1 + MaxDecimals, decimals - MaxDecimals) : text;
    }
}

/// <summary>The daemon's time after the request.</summary>
/// <param name="Time">In UTC.</param>
/// <param name="Source">Where it comes from.</param>
/// <param name="OffsetSeconds">How far it is ahead of the system's clock.</param>
/// <param name="Taken">The sender's time was taken. It is not while the system's clock is synchronised.</param>
/// <param name="Redated">How many recordings of this boot got another time by it.</param>
internal sealed record ClockReply(
    string Time,
    TimeSource Source,
    [property: JsonPropertyName("offset_s")] double OffsetSeconds,
    bool Taken,
    int Redated
);
