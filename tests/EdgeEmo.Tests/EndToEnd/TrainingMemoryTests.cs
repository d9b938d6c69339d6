using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>The real program under a cap on its heap: work is refused in advance, or else it fits.</summary>
public sealed partial class TrainingMemoryTests : IDisposable
{
    private const long Megabyte = 1_000_000;

    /// <summary>A Pi Zero 2 W shows about 425 MB to its programs, of which 30 % are left to the system.</summary>
    private const long RoomOfPiZero = 295 * Megabyte;

    private readonly TempFolder _folder = new();

    private string ProfilePath => _folder.File("made.profile");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("train", "tangent-knn", 8)]
    [InlineData("train", "fft-knn", 4)]
    [InlineData("train", "wavelet-svm", 6)]
    [InlineData("evaluate", "tangent-knn", 6)]
    public async Task WorkThatIsRefusedRunsInTheMemoryThatTheRefusalNames(string command, string method, int minutes)
    {
        var table = LongStudy.Write(_folder, LongStudy.Cap64, minutes);
        string[] rest = command == "train" ? ["--out", ProfilePath] : ["--no-control"];
        string[] arguments = [command, table, "--method", method, .. rest];

        var refused = await RunCappedAsync(40 * Megabyte, arguments);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains($"Training {method} on {minutes} minutes of 64 electrodes needs about", refused.Error);
        Assert.False(File.Exists(ProfilePath));

        var needed = long.Parse(Need().Match(refused.Error).Groups[1].Value) * Megabyte;
        Assert.Contains(method, (await RunCappedAsync(needed, arguments)).Succeeded());
    }

    [Fact]
    public async Task TwoHoursOfAnEpocTrainOnTheSmallestPi()
    {
        var table = LongStudy.Write(_folder, Montage.Epoc.ToString(), minutes: 120);

        (await RunCappedAsync(RoomOfPiZero, "train", table, "--out", ProfilePath)).Succeeded();
        var memory = new TrainingMemory(RoomOfPiZero);
        Assert.All(MethodCatalog.Names, method =>
            memory.Check(Montage.Epoc, new MethodOptions(method), Limits.ProfileSeconds, Limits.Labels)
        );
    }

    [Fact]
    public void ARefusalSaysHowMuchWouldFitAndFewerElectrodesHelp()
    {
        var memory = new TrainingMemory(RoomOfPiZero);
        var cap = new Montage(LongStudy.Cap64.Split(' '));
        void Check(int minutes, MethodOptions options) => memory.Check(cap, options, minutes * 60, labelCount: 4);

        var refusal = Assert.Throws<InputException>(() => Check(120, new MethodOptions())).Message;
        var minutes = int.Parse(Enough().Match(refusal).Groups[1].Value);

        Check(minutes, new MethodOptions());
        Assert.Throws<InputException>(() => Check(minutes + 1, new MethodOptions()));
        Check(2 * minutes, new MethodOptions { Electrodes = Montage.Epoc.Names });
    }

    [Fact]
    public async Task ACalibrationIsRefusedBeforeItsFirstTrialAndTheStoredTrialsCount()
    {
        const string Brief = """{"labels":["calm","sad"],"rounds":2,"seconds":10,"rest_seconds":0""";

        // Room for one such calibration, and not for two.
        var room = Enumerable.Range(1, 1000).Select(tenths => tenths * Megabyte / 10).First(bytes => Fits(bytes, 40));
        await using var daemon = new HostedDaemon
        {
            Replace = services => services.AddSingleton(new TrainingMemory(room)),
        };
        await daemon.RunAsync();

        Assert.Contains(
            "on 6 minutes of 14 electrodes needs",
            await daemon.RefusedAsync("calibrate", """{"seconds":30}""")
        );
        Assert.Equal("done", (await daemon.CalibrateAsync(Brief + "}")).Phase);
        var since = daemon.Probe.Now;
        Assert.Contains("on 1.3 minutes", await daemon.RefusedAsync("calibrate", Brief + ""","append":true}"""));
        await daemon.PassAsync(2);
        Assert.Empty(daemon.Heard("calibration", since));

        static bool Fits(long bytes, int seconds) =>
            Record.Exception(() => new TrainingMemory(bytes).Check(Montage.Epoc, new MethodOptions(), seconds, 2))
                is null;
    }

    private static Task<ProcessResult> RunCappedAsync(long heapBytes, params string[] arguments) =>
        ProcessResult.RunAsync("env", [$"DOTNET_GCHeapHardLimit={heapBytes:x}", EdgeEmoProgram.Path, .. arguments]);

    [GeneratedRegex(@"needs about (\d+) MB")]
    private static partial Regex Need();

    [GeneratedRegex(@"enough for (\d+) minutes")]
    private static partial Regex Enough();
}
