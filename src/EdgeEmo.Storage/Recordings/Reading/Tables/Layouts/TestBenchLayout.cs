namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// Emotiv TestBench, and EmotivPRO before version 2: one line of tags, of which "labels" names the columns.
/// </summary>
internal static class TestBenchLayout
{
    public static TableLayout? Recognise(TableHead head) =>
        head.Tag("labels")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 2 } labels
            ? new TableLayout("testbench", labels)
            {
                RateHz = head.TitleRateHz,
                HasHeaderRow = false,
                PromisedSamples = head.CountTag("samples"),
            }
            : null;
}
