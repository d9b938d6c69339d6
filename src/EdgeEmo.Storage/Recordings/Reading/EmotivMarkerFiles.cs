using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>The files beside an EmotivPRO export that give its markers their names and lengths.</summary>
internal static partial class EmotivMarkerFiles
{
    private const int MaxJsonBytes = 8 * 1024 * 1024;

    /// <param name="startUnixSeconds">
    /// The time of the first sample, without which the JSON file's dates mean nothing.
    /// </param>
    public static void Read(string recordingPath, double? startUnixSeconds, RecordingNotes notes)
    {
        var stem = StreamSuffixes().Replace(Path.ChangeExtension(recordingPath, null), "");
        var table = Find(stem, "_intervalMarker.csv");
        var json = startUnixSeconds is null ? null : Find(stem, ".json");
        try
        {
            if (table is not null)
            {
                notes.AddListed(NamedMarker.ToMarkers(ReadTable(table, notes)));
            }
            else if (json is not null && startUnixSeconds is { } start)
            {
                notes.AddListed(NamedMarker.ToMarkers(ReadJson(json, start)));
            }
        }
        catch (Exception error) when (error is InputException or JsonException or InvalidOperationException)
        {
            notes.Warn($"The marker file {Path.GetFileName(table ?? json)} was left out. {error.Message}");
        }
    }

    private static string? Find(string stem, string ending)
    {
        var withCapitalExtension = Path.ChangeExtension(ending, Path.GetExtension(ending).ToUpperInvariant());
        string[] spellings = [ending, ending.ToLowerInvariant(), ending.ToUpperInvariant(), withCapitalExtension];
        return spellings.Select(spelling => FileLookup.InAnySpelling(stem + spelling)).FirstOrDefault(File.Exists);
    }

    private static List<NamedMarker> ReadTable(string path, RecordingNotes notes)
    {
        static int Column(string[] cells, string key) =>
            Array.FindIndex(cells, cell => ChannelLabel.Parse(cell).Key == key);

        using var table = DelimitedReader.OpenAtHeader(path, cells => Column(cells, "latency") >= 0)
            ?? throw new InputException("It has no column named latency.");
        var header = table.Cells();
        var latency = Column(header, "latency");
        var duration = Column(header, "duration");
        var type = Column(header, "type");
        var value = Column(header, "markervalue");
        var markers = new List<NamedMarker>();
        while (markers.Count <= RecordingNotes.MaxMarkers && table.Read())
        {
            if (!table.TryNumber(latency, out var atSeconds))
            {
                notes.Warn(
                    $"{Path.GetFileName(path)}, line {table.Line}: "
                        + $"the latency {Names.Quote(table.Text(latency))} is no number, so the row was left out."
                );
                continue;
            }

            double? length = table.TryNumber(duration, out var seconds) && seconds > 0 ? seconds : null;
            var (name, code) = (table.Text(type), table.Text(value));
            if (notes.TakeRoomFor(name) && notes.TakeRoomFor(code))
            {
                markers.Add(new NamedMarker(atSeconds, name, code, length));
            }
        }

        if (table.EncodingWarning is { } warning)
        {
            notes.Warn(warning);
        }

        return markers;
    }

    // Not read into records, because the format is another program's and varies: a label may be a number or any other
    // value, and a file of another shape simply has no markers, where the serializer would refuse it.
    private static List<NamedMarker> ReadJson(string path, double startUnixSeconds)
    {
        using var document = JsonDocument.Parse(TextFile.ReadAll(path, MaxJsonBytes));
        if (Member(document.RootElement, "markers") is not { ValueKind: JsonValueKind.Array } list)
        {
            return [];
        }

        return [.. list.EnumerateArray().Select(entry => ToMarker(entry, startUnixSeconds))];
    }

    private static NamedMarker ToMarker(JsonElement entry, double startUnixSeconds)
    {
        var start = UnixSeconds(Member(entry, "startDatetime"))
            ?? throw new InputException("A marker has no valid startDatetime.");
        var end = UnixSeconds(Member(entry, "endDatetime")) ?? start;
        var seconds = Math.Round(end - start, 6);
        var label = Member(entry, "label")?.ToString() ?? "";
        var value = Member(entry, "value")?.ToString() ?? "";
        return new NamedMarker(Math.Round(start - startUnixSeconds, 6), label, value, seconds > 0 ? seconds : null);
    }

    private static JsonElement? Member(JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        foreach (var member in parent.EnumerateObject())
        {
            if (member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return member.Value;
            }
        }

        return null;
    }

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
