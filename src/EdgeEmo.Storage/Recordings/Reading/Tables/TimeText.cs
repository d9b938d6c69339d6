using System.Globalization;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Reads a column of dates or clock times as seconds that keep rising over midnight.</summary>
internal sealed class TimeText
{
    private const int SecondsPerHour = 3600;

    private double _previous = double.NaN;

    public bool TryParse(ReadOnlySpan<char> text, out double seconds)
    {
        if (
            text is [_, _, _, _, '-' or '/', ..]
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        )
        {
            seconds = (time - DateTimeOffset.UnixEpoch).TotalSeconds;
            return true;
        }

        // Any other date could have its day or its month first, and only the time of day is needed.
        if (!TryParseClock(text, out seconds, out var period))
        {
            return false;
        }

        if (!double.IsNaN(_previous))
        {
            seconds += period * Math.Round((_previous - seconds) / period);
        }

        _previous = seconds;
        return true;
    }

    // "9:15:02.5", "9:15:02,5 PM", or the "15:02.5" that a spreadsheet leaves of them.
    // The period is the time after which such a clock starts again.
    private static bool TryParseClock(ReadOnlySpan<char> text, out double seconds, out double period)
    {
        seconds = 0;
        period = 1;
        var colon = text.IndexOf(':');
        if (colon < 1)
        {
            return false;
        }

        var clock = text[(text[..colon].LastIndexOfAnyExcept(NumberText.Digits) + 1)..];
        var end = clock.IndexOfAny(" +-Z");
        clock = end < 0 ? clock : clock[..end];
        foreach (var range in clock.Split(':'))
        {
            if (
                period > SecondsPerHour
                || !NumberText.TryParse(clock[range], DecimalMarks.Point | DecimalMarks.Comma, out var part)
            )
            {
                return false;
            }

            seconds = (seconds * 60) + part;
            period *= 60;
        }

        var dialHours = text.EndsWith("M", StringComparison.OrdinalIgnoreCase) ? 12 : 24;
        period = Math.Min(period, dialHours * SecondsPerHour);
        return true;
    }
}
