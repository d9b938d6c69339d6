using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class FileCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _table;

    public FileCommandTests() =>
        _table = _folder.Write(
            "in.txt",
            string.Concat(
                Enumerable.Range(0, 512).Select(i => $"{i};{4190 + (i % 2 * 20)};4000,5;{(i == 256 ? 9 : 0)}\r\n")
            )
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ATableNamedByFlagsConvertsToEdfAndInspectsAlike()
    {
        (
            await EdgeEmoProgram.RunAsync(
                "convert",
                _table,
                _folder.File("out.edf"),
                "--channels",
                "_,O1,O2,marker",
                "--rate",
                "256"
            )
        ).Succeeded();

        var found = JsonNode.Parse(
            (await EdgeEmoProgram.RunAsync("inspect", _folder.File("out.edf"), "--json")).Succeeded()
        )!;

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

        (
            await EdgeEmoProgram.RunAsync(
                "export",
                trials,
                _folder.File("bids"),
                "--channels",
                "_,O1,O2,_",
                "--mains",
                "60"
            )
        ).Succeeded();

        var sidecar = JsonNode.Parse(
            File.ReadAllText(_folder.File("bids/sub-s1/eeg/sub-s1_task-emotion_run-01_eeg.json"))
        )!;
        Assert.Equal(
            (60, 2, 4),
            (
                (int?)sidecar["PowerLineFrequency"],
                (int?)sidecar["EEGChannelCount"],
                (double?)sidecar["RecordingDuration"]
            )
        );
    }
}
