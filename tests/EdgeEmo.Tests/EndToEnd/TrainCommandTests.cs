using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class TrainCommandTests : IDisposable
{
    private const string HeapOf64Megabytes = "DOTNET_GCHeapHardLimit=4000000";

    private readonly TempFolder _folder = new();

    private string Profile => _folder.File("me.profile");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task SeveralSubjectsArePooledOnlyWithAWarning()
    {
        var pooled = await TrainAsync(TableOf("P01", "Zo\u00EB"));

        pooled.Succeeded();
        Assert.Contains("several subjects ('P01', 'Zo\u00EB')", pooled.Error);
        Assert.Contains("--subject", pooled.Error);
    }

    [Fact]
    public async Task OneSubjectIsTakenInAnySpelling()
    {
        var own = await TrainAsync(TableOf("P01", "Zo\u00EB"), "--subject", "zoe\u0308");

        own.Succeeded();
        Assert.DoesNotContain("--subject", own.Error);
        Assert.Equal(Enumerable.Repeat("Zo\u00EB", 4), ProfileFile.Read(Profile).Trials.Select(trial => trial.Subject));
    }

    [Fact]
    public async Task SubjectsThatDifferOnlyInCaseAreJoinedOnlyWithAWarning()
    {
        var joined = await TrainAsync(TableOf("P01", "p01"), "--subject", "p01");

        joined.Succeeded();
        Assert.Contains("'P01' and 'p01' differ only in case", joined.Error);
    }

    [Theory]
    [InlineData("P01", "Its subjects are 'P01'")]
    [InlineData("", "It names no subject")]
    public async Task ASubjectThatTheTableLacksIsRefused(string subject, string advice)
    {
        var refused = await TrainAsync(TableOf(subject), "--subject", "P02");

        Assert.Equal((2, false), (refused.ExitCode, File.Exists(Profile)));
        Assert.Contains(advice, refused.Error);
    }

    [Theory]
    [InlineData("train", "--out", "The trials last 24000 s, and a profile holds at most 7200 s")]
    [InlineData("evaluate", "--html", "Holding 400 minutes of 14 electrodes needs about")]
    public async Task TooManyTrialsAreRefusedInLessMemoryThanTheyWouldTake(string command, string output, string cause)
    {
        var table = Prerequisite.Data("formats/more/trials-over-2-hours.csv");

        var refused = await ProcessResult.RunAsync(
            "/usr/bin/env",
            [HeapOf64Megabytes, EdgeEmoProgram.Path, command, table, output, Profile]
        );

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(cause, refused.Error);
    }

    [Fact]
    public async Task ATableThatWouldFillTheMemoryIsRefused()
    {
        var headings = string.Join(',', Enumerable.Range(0, 250).Select(column => $"c{column}"));
        var rows = Enumerable.Repeat($"{_folder.Write("a.edf", "")},calm\n", 20_000);
        var table = _folder.Write("wide.csv", $"file,label,{headings}\n{string.Concat(rows)}");

        var refused = await ProcessResult.RunAsync(
            "/usr/bin/env",
            [HeapOf64Megabytes, EdgeEmoProgram.Path, "train", table, "--out", Profile]
        );

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("too large for this machine's memory", refused.Error);
    }

    private Task<ProcessResult> TrainAsync(string table, params string[] flags) =>
        EdgeEmoProgram.RunAsync(["train", table, "--out", Profile, .. flags]);

    /// <summary>Two rounds of two labels for each subject.</summary>
    private string TableOf(params string[] subjects)
    {
        var file = Prerequisite.Data("formats/more/trials.edf");
        string Row(int index) =>
            $"{file},{subjects[index / 4]},{10 * index},{10 * (index + 1)},{(index % 2 == 0 ? "calm" : "tense")}\n";

        var rows = Enumerable.Range(0, 4 * subjects.Length).Select(Row);
        return _folder.Write("trials.csv", $"file,subject,start_s,end_s,label\n{string.Concat(rows)}");
    }
}
