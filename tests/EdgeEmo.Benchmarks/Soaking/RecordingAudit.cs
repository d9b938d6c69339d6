using System.Text.Json.Nodes;

namespace EdgeEmo.Benchmarks.Soaking;

/// <summary>Checks that the recordings hold every second once, and deletes each that it has checked.</summary>
internal sealed class RecordingAudit(SoakedDaemon daemon)
{
    /// <summary>So far, <c>t</c> has run 1, 2, 3 through the files up to this.</summary>
    public long Seconds { get; private set; }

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
            await CheckAsync(Path.Combine(daemon.RecordingsFolder, name));
            Recordings++;
            Bytes += (long)recording["bytes"]!;
            await daemon.Phone.AskAsync("recordings", $$"""{"delete":"{{name}}"}""");
        }
    }

    private async Task CheckAsync(string stem)
    {
        var secondsBefore = Seconds;
        var rows = File.ReadAllLines($"{stem}.states.csv");
        var column = Array.IndexOf(rows[0].Trim('\uFEFF').Split(','), "t");
        foreach (var row in rows.Skip(1))
        {
            var t = long.Parse(row.Split(',', column + 2)[column]);
            Soak.Require(t == Seconds + 1, $"In {stem}, second {t} follows second {Seconds}.");
            Seconds = t;
        }

        var inspected = await EdgeEmoProgram.RunAsync("inspect", $"{stem}.edf", "--json");
        var eegSeconds = (double)JsonNode.Parse(inspected.Succeeded())!["seconds"]!;
        Soak.Require(eegSeconds >= Seconds - secondsBefore, $"{stem} has less EEG than states.");
    }
}
