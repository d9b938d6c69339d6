namespace EdgeEmo.Storage.Recordings.Reading.Tables.Layouts;

/// <summary>
/// muse-lsl: Unix time to the millisecond, the Muse's four electrodes, and perhaps "Right AUX" and "Marker0".
/// </summary>
internal static class MuseLslLayout
{
    public static TableLayout? Recognise(TableHead head) =>
        head.ColumnOf("timestamps") >= 0 && head.ColumnOf("tp9") >= 0 && head.ColumnOf("af7") >= 0
            ? new TableLayout("muse-lsl", head.Headings) { UsualRateHz = 256 }
            : null;
}
