using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// CyKit copies TestBench's line of tags, but its rows hold only the counter,
/// the report's type on an EPOC+, and the electrodes. What follows them does not match the labels.
/// </summary>
internal static class CyKitLayout
{
    private const string FixedStart = "2017-11-21T16:17:43";
    private const int EegReport = 16;
    private const int MotionReport = 32;
    private const int EpocElectrodes = 14;

    public static TableLayout? Recognise(TableHead head)
    {
        if (TestBenchLayout.Recognise(head) is not { } copied || !IsFromCyKit(head))
        {
            return null;
        }

        var electrodes = copied.Headings.Where(label => ChannelLabel.Parse(label).Electrode is not null).ToArray();
        var hasType = head.Numbers(1).All(value => value is 0 or 1 or EegReport or MotionReport);
        var leading = LeadingHeadings(hasType, hasCounter: head.Numbers(0).All(IsByte));
        var firstElectrode = head.Numbers(leading.Length);
        var isUndecoded = firstElectrode.Distinct().Count() > 1 && firstElectrode.All(IsByte);
        if (isUndecoded || (!hasType && electrodes.Length != EpocElectrodes))
        {
            throw new InputException(
                $"{head.Path} is from CyKit, and its rows hold undecoded bytes or do not match its labels. "
                    + "Record in CyKit's floating-point format, "
                    + "or delete the first line and name the columns with --channels."
            );
        }

        var unnamed = Enumerable.Repeat("", Math.Max(0, head.Width - leading.Length - electrodes.Length));
        string[] headings = [.. leading, .. electrodes, .. unnamed];
        return copied with
        {
            Name = "cykit",
            Headings = headings,
            IsRateDoubtful = true,
            MicrovoltsPerUnit = EmotivCounts.MicrovoltsPerCount(head, headings),
            ForeignRows = hasType ? (1, MotionReport) : null,
        };
    }

    private static bool IsFromCyKit(TableHead head) =>
        head.Title.Contains(FixedStart, StringComparison.OrdinalIgnoreCase)
        || head.Numbers(1) is [EegReport or MotionReport, EegReport or MotionReport, ..];

    private static bool IsByte(double value) => double.IsInteger(value) && value is >= 0 and <= byte.MaxValue;

    private static string[] LeadingHeadings(bool hasType, bool hasCounter) =>
        (hasType, hasCounter) switch
        {
            (true, _) => ["COUNTER", "TYPE"],
            (false, true) => ["COUNTER"],
            _ => [],
        };
}
