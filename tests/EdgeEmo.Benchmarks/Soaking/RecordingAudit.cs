using System.Text.Json.Nodes;

namespace EdgeEmo.Benchmarks.Soaking;

/// <summary>Checks that the recordings hold every second once, and deletes each that it has checked.</summary>
internal sealed class RecordingAudit(SoakedDaemon daemon)
{
    private string? _subject;

    /// <summary>So far, <c>t</c> has run 1, 2, 3 through the files up to this.</summary>
    public long Seconds { get; private set; }

    /// <summary>Those that were under way at a change of wearer, and so belong to neither.</summary>
    public int SecondsBetweenWearers { get; private set; }

    public int Recordings { get; private set; }

    public long Bytes { get; private set; }

    public async Task CheckClosedAsync()
    {
        var listed = (await daemon.Phone.AskAsync("recordings"))["recordings"]!.AsArray();
        var closed = listed
            .Where(recording => !(bool)recording!["open"]!)
            .OrderBy(recording => $"{recording!["name"]}");
        foreach (var recording in closed)
        {
            var name = (string)recording!["name"]!;
            var subject = (string?)recording["subject"];
            await CheckAsync(Path.Combine(daemon.RecordingsFolder, name), hasNewWearer: subject != _subject);
            _subject = subject;
            Recordings++;
            Bytes += (long)recording["bytes"]!;
            await daemon.Phone.AskAsync("recordings", $$"""{"delete":"{{name}}"}""");
        }
    }

    private async Task CheckAsync(string stem, bool hasNewWearer)
    {
        var rows = File.ReadAllLines($"{stem}.states.csv");
        var column = Array.IndexOf(rows[0].Trim('\uFEFF').Split(','), "t");
        var seconds = rows.Skip(1).Select(row => long.Parse(row.Split(',', column + 2)[column])).ToList();
        if (hasNewWearer && seconds.FirstOrDefault() == Seconds + 2)
        {
            Seconds++;
            SecondsBetweenWearers++;
        }

        foreach (var t in seconds)
        {
            Soak.Require(t == Seconds + 1, $"In {stem}, second {t} follows second {Seconds}.");
            Seconds = t;
        }

        var inspected = await EdgeEmoProgram.RunAsync("inspect", $"{stem}.edf", "--json");
        var eegSeconds = (double)JsonNode.Parse(inspected.Succeeded())!["seconds"]!;
        Soak.Require(eegSeconds >= seconds.Count, $"{stem} has less EEG than states.");
    }
}
