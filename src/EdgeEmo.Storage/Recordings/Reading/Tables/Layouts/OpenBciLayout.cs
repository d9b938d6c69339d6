using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// The OpenBCI GUI: remarks that start with %, then the sample's index, the numbered channels, motion and the time.
/// Before version 5 it wrote no headings.
/// </summary>
internal static partial class OpenBciLayout
{
    private const string Name = "openbci";

    public static TableLayout? Recognise(TableHead head)
    {
        if (!head.Title.Contains("%OpenBCI", StringComparison.OrdinalIgnoreCase) || head.Data.Count == 0)
        {
            return null;
        }

        var headings = head.Headings.Length > 0 ? head.Headings : ImpliedHeadings(head);
        return new TableLayout(Name, headings)
        {
            RateHz = head.TitleRateHz,
            UsualRateHz = 250,
            HasHeaderRow = head.Headings.Length > 0,
        };
    }

    private static string[] ImpliedHeadings(TableHead head)
    {
        var stated = ChannelCount().Match(head.Title);
        var channels = stated.Success
            ? int.Parse(stated.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : head.Width switch
            {
                > 16 => 16,
                > 8 => 8,
                _ => 4,
            };
        var last = head.Width - 1;
        var endsInTime = head.Data[0][^1].Contains(':') || head.Numbers(last) is [> StampRate.EarliestUnixSeconds, ..];

        string HeadingOf(int column) =>
            column switch
            {
                0 => "Sample Index",
                _ when column <= channels => $"EXG Channel {column - 1}",
                _ => column == last && endsInTime ? "Timestamp" : "Other",
            };

        return [.. Enumerable.Range(0, head.Width).Select(HeadingOf)];
    }

    [GeneratedRegex(@"Number of channels\s*=\s*([0-9]{1,2})", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelCount();
}
