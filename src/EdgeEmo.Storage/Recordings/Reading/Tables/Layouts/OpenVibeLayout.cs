using System.Text.RegularExpressions;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// OpenViBE: "Time:128Hz" and three event columns, or before version 2 a last column with the rate in its first row.
/// </summary>
internal static partial class OpenVibeLayout
{
    private const string Name = "openvibe";

    public static TableLayout? Recognise(TableHead head)
    {
        foreach (var (column, heading) in head.Headings.Index())
        {
            if (TimeHeading().Match(heading) is { Success: true } time)
            {
                string[] headings = [.. head.Headings];
                headings[column] = "Time (s)";
                return new TableLayout(Name, headings) { RateHz = TableHead.Number(time.Groups[1].Value) };
            }
        }

        return head.Numbers(head.ColumnOf("samplingrate")) is [var rateHz, ..]
            ? new TableLayout(Name, head.Headings) { RateHz = rateHz }
            : null;
    }

    [GeneratedRegex(@"^time\s*:\s*([0-9.,]+)\s*hz", RegexOptions.IgnoreCase)]
    private static partial Regex TimeHeading();
}
