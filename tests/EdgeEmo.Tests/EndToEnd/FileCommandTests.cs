using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class FileCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _table;

    public FileCommandTests() => _table = _folder.Write("in.txt", string.Concat(Enumerable.Range(0, 512).Select(Row)));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ATableNamedByFlagsConvertsToEdfAndInspectsAlike()
    {
        var edf = _folder.File("out.edf");
        var converted = await EdgeEmoProgram.RunAsync(
            "convert",
            _table,
            edf,
            "--channels=_,O1,O2,marker",
            "--rate=256"
        );
        converted.Succeeded();

        var found = (await EdgeEmoProgram.RunAsync("inspect", edf, "--json")).Json();

        Assert.Equal(
            ("edf+", 256, 2),
            ((string?)found["format"], (double?)found["rate_hz"], (double?)found["seconds"])
        );
        Assert.Equal(["O1", "O2"], found["channels"]!.AsArray().Select(channel => (string?)channel!["name"]));
        Assert.Equal(4200, (double)found["channels"]![0]!["mean_uv"]!, 0.01);
        Assert.Equal(10, (double)found["channels"]![0]!["std_uv"]!, 0.01);
        Assert.Equal("""[{"t":1,"text":"9"}]""", found["markers"]!.ToJsonString());
        Assert.Empty(found["warnings"]!.AsArray());
    }

    [Fact]
    public async Task InspectGivesUtf8JsonInAnyLocale()
    {
        var table = _folder.Write("marked.csv", "O1,O2,marker\n1,2,müde 喜\n3,4,\n");
        string[] arguments = ["LC_ALL=de_DE.ISO-8859-1", EdgeEmoProgram.Path, "inspect", table, "--rate=128", "--json"];
        var found = (await ProcessResult.RunAsync("env", arguments)).Json();
        Assert.Equal("müde 喜", (string?)found["markers"]![0]!["text"]);
    }

    [Fact]
    public async Task ConvertNeverOverwritesItsInputEvenThroughALinkedFolder()
    {
        var input = _folder.Write("in.csv", "O1,O2\n1,2\n");
        Directory.CreateSymbolicLink(_folder.File("link"), _folder.Path);

        var result = await EdgeEmoProgram.RunAsync("convert", input, _folder.File("link/in.csv"));

        Assert.Equal((2, "O1,O2\n1,2\n"), (result.ExitCode, File.ReadAllText(input)));
    }

    [Fact]
    public async Task ExportTakesATrialTable()
    {
        var trials = _folder.Write("trials.csv", "file,subject,label\nin.txt,s1,calm\n");

        var bids = _folder.File("bids");
        var exported = await EdgeEmoProgram.RunAsync(
            "export",
            trials,
            bids,
            "--channels",
            "_,O1,O2,_",
            "--mains",
            "60"
        );
        exported.Succeeded();

        var sidecar = JsonNode.Parse(File.ReadAllText($"{bids}/sub-s1/eeg/sub-s1_task-emotion_run-01_eeg.json"))!;
        Assert.Equal(60, (int?)sidecar["PowerLineFrequency"]);
        Assert.Equal(2, (int?)sidecar["EEGChannelCount"]);
        Assert.Equal(4, (double?)sidecar["RecordingDuration"]);
    }

    /// <summary>A counter, a square wave, a level with a decimal comma, and one marker.</summary>
    private static string Row(int sample)
    {
        var square = sample % 2 == 0 ? 4190 : 4210;
        var marker = sample == 256 ? 9 : 0;
        return $"{sample};{square};4000,5;{marker}\r\n";
    }
}
