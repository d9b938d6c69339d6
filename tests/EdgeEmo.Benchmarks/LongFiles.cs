using System.Globalization;
using System.Text.Json.Nodes;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Benchmarks;

/// <summary>What ten times the recording costs the published program's <c>inspect</c>, as EDF and as CSV.</summary>
internal static class LongFiles
{
    private const int RepeatsPerHour = 36;
    private const int Turns = 3;

    public static async Task RunAsync()
    {
        using var bench = new Workbench();
        using var folder = new TempFolder();
        Markdown.Headings("File", "Hours", "Size, MB", "Processor time, s", "Peak memory, MiB");
        foreach (var format in new[] { "edf", "csv" })
        {
            foreach (var hours in new[] { 1, 10 })
            {
                var path =
                    format == "edf"
                        ? bench.Repeated(hours * RepeatsPerHour)
                        : WriteCsv(bench.Recording, folder.File("long.csv"), hours);
                var (seconds, mebibytes) = await MeasureAsync(path, hours);
                var megabytes = new FileInfo(path).Length / 1e6;
                Markdown.Row(
                    format.ToUpperInvariant(),
                    $"{hours}",
                    $"{megabytes:0}",
                    $"{seconds.Median:0.00}",
                    $"{mebibytes.Max():0.0}"
                );
            }
        }
    }

    private static string WriteCsv(string recording, string path, int hours)
    {
        const double RateHz = 128;
        CsvExport.Write(() => RecordingFile.Open(recording), path);
        var lines = File.ReadAllLines(path);
        var afterTime = Array.ConvertAll(lines[1..], line => line[line.IndexOf(',')..]);
        var rows = Enumerable
            .Range(0, hours * RepeatsPerHour * afterTime.Length)
            .Select(row => $"{row / RateHz}{afterTime[row % afterTime.Length]}");
        File.WriteAllLines(path, rows.Prepend(lines[0]));
        return path;
    }

    private static async Task<(Samples Seconds, Samples Mebibytes)> MeasureAsync(string path, int hours)
    {
        (Samples Seconds, Samples Mebibytes) costs = ([], []);
        for (var turn = 0; turn < Turns; turn++)
        {
            var result = await ProcessResult.RunAsync(
                Prerequisite.Program("time"),
                "-f",
                "%U %S %M",
                EdgeEmoProgram.Path,
                "inspect",
                path,
                "--json"
            );
            if ((double?)JsonNode.Parse(result.Succeeded())!["seconds"] != hours * 3600)
            {
                throw new InvalidOperationException($"{path} was not read whole: {result.Output}");
            }

            var usage = result
                .Error.Trim()
                .Split('\n')[^1]
                .Split(' ')
                .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))
                .ToArray();
            costs.Seconds.Add(usage[0] + usage[1]);
            costs.Mebibytes.Add(usage[2] / 1024);
        }

        return costs;
    }
}
