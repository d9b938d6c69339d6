using System.Text.Json.Nodes;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>evaluate, analyze and features, on a made-up recording in which only the alpha of O1 and O2 tells calm from stressed.</summary>
public sealed class StudyCommandTests : IDisposable
{
    private const string Markup = "<script>alert(1)</script>";
    private const string Headings = "file,round,start_s,end_s,label";

    private static readonly string[] Labels = ["calm", "stressed", "stressed", "calm", "calm", "stressed"];
    private static readonly string Recording = MakeRecording();

    private readonly TempFolder _folder = new();
    private readonly string _table;

    public StudyCommandTests()
    {
        _folder.Write("eeg.csv", Recording);
        var rows = Labels.Select(
            (label, index) =>
                $"eeg.csv,{(index / 2) + 1},{20 * index},{20 * (index + 1)},{label},{Markup},{(index < 3 ? "music" : Markup)}"
        );
        _table = _folder.Write("trials.csv", string.Join('\n', rows.Prepend($"{Headings},subject,stimulus")));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task EvaluateReportsTheLiveProtocolWithItsControl()
    {
        var run = await EdgeEmoProgram.RunAsync("evaluate", _table, "--json");
        var result = JsonNode.Parse(run.Succeeded())!;
        Assert.Equal(
            ("round", false, 0.5),
            ((string?)result["split"], (bool?)result["optimistic"], (double?)result["chance"])
        );
        Assert.InRange((double)result["balanced_accuracy"]!, 0.9, 1);
        Assert.InRange((double)result["shuffled_accuracy"]!, 0, 0.75);
        Assert.InRange((double)result["median_lag_s"]!, 1, 8);
        Assert.Equal(6 * 12, result["confusion"]!.AsArray().Sum(row => row!.AsArray().Sum(count => (int)count!)));
        Assert.Contains("100 %", run.Error);
    }

    [Fact]
    public async Task EveryMethodIsComparedAndTheRandomSplitIsMarkedOptimistic()
    {
        var page = _folder.File("report.html");
        var text = (
            await EdgeEmoProgram.RunAsync(
                "evaluate",
                _table,
                "--method",
                "ALL",
                "--split",
                "kfold",
                "--no-control",
                "--ica",
                "off",
                "--html",
                page
            )
        ).Succeeded();
        Assert.StartsWith("OPTIMISTIC", text);
        Assert.All(MethodCatalog.Names, method => Assert.Matches($@"{method} +\d+\.\d %", text));
        Assert.Contains("OPTIMISTIC", File.ReadAllText(page));
    }

    [Fact]
    public async Task AnalyzeFindsWhereTheSignalIsAndItsPageKeepsTextAsText()
    {
        var path = _folder.File("report.html");
        var study = JsonNode.Parse(
            (await EdgeEmoProgram.RunAsync("analyze", _table, "--json", "--no-control", "--html", path)).Succeeded()
        )!;
        double AccuracyOf(string factor, string name) =>
            (double)
                study["accuracy_by"]![factor]!.AsArray().Single(condition => (string?)condition!["name"] == name)![
                    "balanced_accuracy"
                ]!;

        Assert.True(
            AccuracyOf("lobe", "occipital") > 0.9
                && AccuracyOf("pair", "O1-O2") > 0.9
                && AccuracyOf("band", "alpha") > 0.9
        );
        Assert.True(AccuracyOf("lobe", "frontal") < 0.8 && AccuracyOf("trial_length", "10 s") > 0.8);
        Assert.Equal(
            ["music", Markup],
            study["accuracy_by_column"]!["stimulus"]!.AsArray().Select(condition => (string?)condition!["name"])
        );
        Assert.StartsWith(
            "O",
            (string?)study["correlations"]!.AsArray().MaxBy(found => (double)found!["r"]!)!["electrode"]
        );

        var page = File.ReadAllText(path);
        Assert.Contains("&lt;script&gt;", page);
        Assert.Contains("O1 alpha: r = +", page);
        Assert.DoesNotMatch(@"<script|src=|href=|url\(|NaN", page);
    }

    [Theory]
    [InlineData("eeg.csv,1,0,20,calm\neeg.csv,2,20,40,calm", "rows 2 to 3: There is only one class")]
    [InlineData("eeg.csv,1,0,20,calm\neeg.csv,1,20,40,sad", "rows 2 to 3: There is only one round")]
    [InlineData("eeg.csv,1,0,20,calm\neeg.csv,1,110,130,sad", "row 3: .*past the end")]
    [InlineData("eeg.csv,1,0,20,calm\nabsent.csv,1,0,20,sad", "row 3: .*absent.csv")]
    [InlineData("eeg.csv,1,0,20,calm\nother.csv,1,0,20,sad", "row 3: .*montages are mixed")]
    [InlineData("eeg.csv,1,0,20,calm,12,5", "row 2: .*12")]
    public async Task ABadTableIsRefusedWithTheRowAndTheCause(string rows, string expected)
    {
        _folder.Write("other.csv", Recording.Replace("AF3", "Cz"));
        var table = _folder.Write("bad.csv", $"{Headings}{(rows.Contains('\n') ? "" : ",valence,arousal")}\n{rows}");
        var run = await EdgeEmoProgram.RunAsync(
            rows.EndsWith("calm", StringComparison.Ordinal) ? "analyze" : "evaluate",
            table
        );
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Matches(expected, run.Error);
    }

    [Fact]
    public async Task AReportNeverReplacesAnInputEvenThroughALink()
    {
        var link = Directory.CreateSymbolicLink(_folder.File("link"), _folder.Path).FullName;
        var run = await EdgeEmoProgram.RunAsync("evaluate", _table, "--html", Path.Combine(link, "eeg.csv"));
        Assert.Equal((2, Recording), (run.ExitCode, File.ReadAllText(_folder.File("eeg.csv"))));
    }

    [Fact]
    public async Task FeaturesHaveARowForEachSecondAndNoneWhereTheSignalIsFlat()
    {
        var path = _folder.Write("flat.csv", Recording + string.Concat(Enumerable.Repeat("0,0,0,0,0,0\n", 2 * 128)));
        var rows = (await EdgeEmoProgram.RunAsync("features", path, "--method", "fft-knn"))
            .Succeeded()
            .TrimEnd('\n')
            .Split('\n')
            .Select(row => row.Split(','))
            .ToArray();
        var alpha = Array.IndexOf(rows[0], "O1_alpha_power");
        Assert.Equal((123, 1), (rows.Length, rows.DistinctBy(row => row.Length).Count()));
        Assert.True(double.Parse(rows[10][alpha]) > 5 * double.Parse(rows[30][alpha]));
        Assert.Equal(("122", ""), (rows[^1][0], rows[^1][alpha]));
    }

    private static string MakeRecording()
    {
        var (random, levels) = (new Random(1), new double[6]);
        var rows = Enumerable
            .Range(0, Labels.Length * 20 * 128)
            .Select(sample =>
                string.Join(
                    ',',
                    levels.Select(
                        (_, channel) =>
                        {
                            levels[channel] = (0.95 * levels[channel]) + (14 * (random.NextDouble() - 0.5));
                            var alpha =
                                channel >= 4 && Labels[sample / (20 * 128)] == "calm"
                                    ? 25 * Math.Sin(Math.Tau * 10 * sample / 128)
                                    : 0;
                            return $"{levels[channel] + alpha:0.0}";
                        }
                    )
                )
            );
        return $"AF3,AF4,FC6,F4,O1,O2\n{string.Join('\n', rows)}\n";
    }
}
