using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>The files beside an EmotivPRO export that give its markers their names and lengths.</summary>
internal static partial class EmotivMarkerFiles
{
    private const int MaxJsonBytes = 8 * 1024 * 1024;

    /// <param name="startUnixSeconds">The time of the first sample, without which the JSON file's dates mean nothing.</param>
    public static void Read(string recordingPath, double? startUnixSeconds, RecordingNotes notes)
    {
        var stem = StreamSuffixes().Replace(Path.ChangeExtension(recordingPath, null), "");
        var table = Find(stem, "_intervalMarker.csv");
        var json = startUnixSeconds is null ? null : Find(stem, ".json");
        try
        {
            notes.List(
                table is not null ? ReadTable(table, notes)
                : json is not null ? ReadJson(json, startUnixSeconds!.Value)
                : []
            );
        }
        catch (Exception error) when (error is InputException or JsonException or InvalidOperationException)
        {
            notes.Warn($"The marker file {Path.GetFileName(table ?? json)} was left out. {error.Message}");
        }
    }

    private static string? Find(string stem, string ending) =>
        new[]
        {
            ending,
            ending.ToLowerInvariant(),
            ending.ToUpperInvariant(),
            Path.ChangeExtension(ending, Path.GetExtension(ending).ToUpperInvariant()),
        }
            .Select(spelling => stem + spelling)
            .FirstOrDefault(File.Exists);

    private static List<Marker> ReadTable(string path, RecordingNotes notes)
    {
        static int Column(string[] cells, string key) =>
            Array.FindIndex(cells, cell => ChannelLabel.Parse(cell).Key == key);

        using var table = DelimitedReader.OpenAtHeader(path, cells => Column(cells, "latency") >= 0)
            ?? throw new InputException("It has no column named latency.");
        var header = table.Cells();
        var (latency, duration, type, value) = (
            Column(header, "latency"),
            Column(header, "duration"),
            Column(header, "type"),
            Column(header, "markervalue")
        );
        var markers = new List<Marker>();
        while (markers.Count <= RecordingNotes.MaxMarkers && table.Read())
        {
            if (!table.TryNumber(latency, out var atSeconds))
            {
                notes.Warn(
                    $"{Path.GetFileName(path)}, line {table.Line}: the latency {Names.Quote(table.Text(latency))} is no number, so the row was left out."
                );
                continue;
            }

            var text = table.Text(table[type].IsEmpty ? value : type);
            markers.Add(
                new Marker(atSeconds, text, table.TryNumber(duration, out var seconds) && seconds > 0 ? seconds : null)
            );
        }

        if (table.EncodingWarning is { } warning)
        {
            notes.Warn(warning);
        }

        return markers;
    }

    private static List<Marker> ReadJson(string path, double startUnixSeconds)
    {
        using var document = JsonDocument.Parse(TextFile.ReadAll(path, MaxJsonBytes));
        var markers = new List<Marker>();
        if (Member(document.RootElement, "markers") is { ValueKind: JsonValueKind.Array } list)
        {
            foreach (var entry in list.EnumerateArray())
            {
                var start = UnixSeconds(Member(entry, "startDatetime"))
                    ?? throw new InputException("A marker has no valid startDatetime.");
                var seconds = Math.Round((UnixSeconds(Member(entry, "endDatetime")) ?? start) - start, 6);
                var text = Member(entry, "label")?.ToString() is { Length: > 0 } label
                    ? label
                    : Member(entry, "value")?.ToString() ?? "";
                markers.Add(new Marker(Math.Round(start - startUnixSeconds, 6), text, seconds > 0 ? seconds : null));
            }
        }

        return markers;
    }

    private static JsonElement? Member(JsonElement parent, string name) =>
        parent.ValueKind != JsonValueKind.Object
            ? null
            : parent
                .EnumerateObject()
                .Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(member => (JsonElement?)member.Value)
                .FirstOrDefault();

    private static double? UnixSeconds(JsonElement? date) =>
        DateTimeOffset.TryParse(
            date?.ToString(),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
            : null;

    // An export's name lists the streams in it, as in NAME.md.pm.bp.csv. Its marker files are named without them.
    [GeneratedRegex(@"(\.(md|pm|bp|fe|mc))+$", RegexOptions.IgnoreCase)]
    private static partial Regex StreamSuffixes();
}
