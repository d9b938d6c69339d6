using System.Text;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>
/// evaluate, analyze and features, on a made-up recording.
/// In it, only the alpha of O1 and O2 tells calm from stressed.
/// </summary>
public sealed class StudyCommandTests : IDisposable
{
    private const string Markup = "<script>alert(1)</script>";
    private const string Headings = "file,round,start_s,end_s,label";
    private const int RateHz = 128;
    private const int TrialSeconds = 20;

    private static readonly string[] Labels = ["calm", "stressed", "stressed", "calm", "calm", "stressed"];
    private static readonly string Recording = MakeRecording();

    private readonly TempFolder _folder = new();
    private readonly string _table;

    public StudyCommandTests()
    {
        _folder.Write("eeg.csv", Recording);
        var rows = Enumerable.Range(0, Labels.Length).Select(TrialRow);
        _table = _folder.Write("trials.csv", string.Join('\n', rows.Prepend($"{Headings},subject,stimulus")));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task EvaluateReportsTheLiveProtocolWithItsControl()
    {
        var run = await EdgeEmoProgram.RunAsync("evaluate", _table, "--json");
        var result = run.Json();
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
        string[] flags = ["--method", "ALL", "--split", "kfold", "--no-control", "--ica", "off", "--html", page];
        var text = (await EdgeEmoProgram.RunAsync(["evaluate", _table, .. flags])).Succeeded();
        Assert.StartsWith("OPTIMISTIC", text);
        Assert.All(MethodCatalog.Names, method => Assert.Matches($@"{method} +\d+\.\d %", text));
        Assert.Contains("OPTIMISTIC", File.ReadAllText(page));
    }

    [Fact]
    public async Task AnalyzeFindsWhereTheSignalIsAndItsPageKeepsTextAsText()
    {
        var path = _folder.File("report.html");
        var study = (await EdgeEmoProgram.RunAsync("analyze", _table, "--json", "--no-control", "--html", path)).Json();
        double AccuracyOf(string factor, string name)
        {
            var conditions = study["accuracy_by"]![factor]!.AsArray();
            var condition = conditions.Single(condition => (string?)condition!["name"] == name)!;
            return (double)condition["balanced_accuracy"]!;
        }

        Assert.True(AccuracyOf("lobe", "occipital") > 0.9);
        Assert.True(AccuracyOf("pair", "O1-O2") > 0.9);
        Assert.True(AccuracyOf("band", "alpha") > 0.9);
        Assert.True(AccuracyOf("lobe", "frontal") < 0.8);
        Assert.True(AccuracyOf("trial_length", "10 s") > 0.8);
        Assert.Equal(
            ["music", Markup],
            study["accuracy_by_column"]!["stimulus"]!.AsArray().Select(condition => (string?)condition!["name"])
        );
        var strongest = study["correlations"]!.AsArray().MaxBy(found => (double)found!["r"]!)!;
        Assert.StartsWith("O", (string?)strongest["electrode"]);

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
        var hasRatings = !rows.Contains('\n');
        var headings = hasRatings ? $"{Headings},valence,arousal" : Headings;
        var command = rows.EndsWith("calm", StringComparison.Ordinal) ? "analyze" : "evaluate";
        var run = await EdgeEmoProgram.RunAsync(command, _folder.Write("bad.csv", $"{headings}\n{rows}"));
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
        var path = _folder.Write("flat.csv", Recording + string.Concat(Enumerable.Repeat("0,0,0,0,0,0\n", 2 * RateHz)));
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

    private static string TrialRow(int trial)
    {
        var round = (trial / 2) + 1;
        var start = trial * TrialSeconds;
        var stimulus = trial < 3 ? "music" : Markup;
        return $"eeg.csv,{round},{start},{start + TrialSeconds},{Labels[trial]},{Markup},{stimulus}";
    }

    private static string MakeRecording()
    {
        string[] electrodes = ["AF3", "AF4", "FC6", "F4", "O1", "O2"];
        var random = new Random(1);
        var noise = new double[electrodes.Length];
        var cells = new string[electrodes.Length];
        var text = new StringBuilder().AppendJoin(',', electrodes).Append('\n');
        for (var sample = 0; sample < Labels.Length * TrialSeconds * RateHz; sample++)
        {
            var isCalm = Labels[sample / (TrialSeconds * RateHz)] == "calm";
            var alpha = isCalm ? 25 * Math.Sin(Math.Tau * 10 * sample / RateHz) : 0;
            for (var channel = 0; channel < electrodes.Length; channel++)
            {
                noise[channel] = (0.95 * noise[channel]) + (14 * (random.NextDouble() - 0.5));
                var isOccipital = electrodes[channel].StartsWith('O');
                cells[channel] = $"{noise[channel] + (isOccipital ? alpha : 0):0.0}";
            }

            text.AppendJoin(',', cells).Append('\n');
        }

        return text.ToString();
    }
}
