using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>A recording as text, in any layout. After a divider comes its file of markers.</summary>
internal sealed class TableTarget : IFuzzTarget
{
    private const string MarkerSuffix = "_intervalMarker.csv";

    public IEnumerable<byte[]> Seeds() =>
        [MadeUp.Table(seconds: 2, rateHz: 16), .. Inputs.Outside("formats", ".csv", ".txt").Select(SeedOf)];

    public void Parse(byte[] input)
    {
        var (table, markers) = Inputs.Divide(input);
        var isJson = markers is [(byte)'{', ..];
        Inputs.Store("recording.json", isJson ? markers : null);
        Inputs.Store("recording" + MarkerSuffix, isJson ? null : markers);
        var path = Inputs.Store("recording.csv", table);
        Recordings.Use(() => RecordingFile.Open(path));
    }

    private static byte[] SeedOf(string path)
    {
        var start = Inputs.FirstLines(path, lines: 14, mostBytes: 6 * 1024);
        var markers = Path.ChangeExtension(path, null) + MarkerSuffix;
        return File.Exists(markers) ? [.. start, .. Inputs.Divider, .. File.ReadAllBytes(markers)] : start;
    }
}
