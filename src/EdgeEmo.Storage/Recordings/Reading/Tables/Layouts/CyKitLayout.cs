using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// CyKit copies TestBench's line of tags, but its rows hold only the counter, the report's type on an EPOC+, and the electrodes.
/// What follows them does not match the labels.
/// </summary>
internal static class CyKitLayout
{
    private const string FixedStart = "2017-11-21T16:17:43";
    private const int MotionReport = 32;

    public static TableLayout? Recognise(TableHead head)
    {
        if (
            TestBenchLayout.Recognise(head) is not { } copied
            || !(
                head.Title.Contains(FixedStart, StringComparison.OrdinalIgnoreCase)
                || head.Numbers(1) is [16 or MotionReport, 16 or MotionReport, ..]
            )
        )
        {
            return null;
        }

        var electrodes = copied.Headings.Where(label => ChannelLabel.Parse(label).Electrode is not null).ToArray();
        var hasType = head.Numbers(1).All(value => value is 0 or 1 or 16 or MotionReport);
        var hasCounter = head.Numbers(0).All(value => double.IsInteger(value) && value is >= 0 and <= 255);
        string[] leading =
            hasType ? ["COUNTER", "TYPE"]
            : hasCounter ? ["COUNTER"]
            : [];
        var first = head.Numbers(leading.Length);
        if (
            (!hasType && electrodes.Length != 14)
            || (first.Distinct().Count() > 1 && first.All(value => double.IsInteger(value) && value is >= 0 and <= 255))
        )
        {
            throw new InputException(
                $"{head.Path} is from CyKit, and its rows hold undecoded bytes or do not match its labels. "
                    + "Record in CyKit's floating-point format, or delete the first line and name the columns with --channels."
            );
        }

        return copied with
        {
            Name = "cykit",
            Headings =
            [
                .. leading,
                .. electrodes,
                .. Enumerable.Repeat("", Math.Max(0, head.Width - leading.Length - electrodes.Length)),
            ],
            ForeignRows = hasType ? (1, MotionReport) : null,
        };
    }
}
