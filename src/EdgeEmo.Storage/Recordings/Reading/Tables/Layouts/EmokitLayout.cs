namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>emokit: the computer's time, then "F3 Value" and "F3 Quality" for each electrode.</summary>
internal static class EmokitLayout
{
    public static TableLayout? Recognise(TableHead head) =>
        head.ColumnOf("af3value") >= 0 && head.ColumnOf("af3quality") >= 0
            ? new TableLayout("emokit", head.Headings)
            {
                MicrovoltsPerUnit = EmotivCounts.MicrovoltsPerCount(head, head.Headings),
            }
            : null;
}
