using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;
using EdgeEmo.Core.Tests.Evaluation;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Core.Tests.Readings;

/// <summary>The signals and the quality on real EEG. Each test prints the figures that the manual gives.</summary>
public sealed class RealReadingsTests(ITestOutputHelper output)
{
    [Fact]
    public void ClosedEyesAreToldFromOpenOnes()
    {
        var sittings = RealEeg.Recordings("sittings").Select(clip => Signals.Play(clip)).ToArray();
        var open = sittings.Average(states => ShareOf(EyeState.Open, [.. states[8..60], .. states[68..120]]));
        var closed = sittings.Average(states => ShareOf(EyeState.Closed, states[128..]));
        output.WriteLine($"open {open:P1}, closed {closed:P1}, balanced {(open + closed) / 2:P1}");
        Assert.InRange((open + closed) / 2, 0.85, 1);
    }

    [Theory]
    [InlineData("sam40", EyeState.Open, 0.95)]
    [InlineData("gameemo", EyeState.Open, 0.9)]
    [InlineData("eegmat", EyeState.Closed, 0.25)]
    public void EyesThatNeverChangeAreJudgedByAlphaAlone(string set, EyeState eyes, double leastShare)
    {
        var share = RealEeg.Recordings(set).Average(clip => ShareOf(eyes, Signals.Play(clip)[8..]));
        output.WriteLine($"{set}: {eyes} in {share:P1}");
        Assert.InRange(share, leastShare, 1);
    }

    [Fact]
    public void OpenBcisSampleShowsItsBlinksClenchesAndClosedEyes()
    {
        var states = Signals.Play(OpenBci());
        output.WriteLine($"blinks {string.Concat(states.Select(state => $"{state.Signals.Blinks}".PadLeft(1, '-')))}");
        output.WriteLine($"muscle {string.Join(' ', states.Select(state => $"{state.Signals.MuscleMicrovolts:0}"))}");
        output.WriteLine($"eyes   {string.Concat(states.Select(state => $"{state.Signals.Eyes}-"[0]))}");

        // The recording has two runs of blinks with clenches between them, and then rests with closed eyes.
        var resting = states[27..74];
        Assert.InRange(states[4..8].Sum(state => state.Signals.Blinks)!.Value, 3, 8);
        Assert.InRange(states[15..18].Sum(state => state.Signals.Blinks)!.Value, 3, 8);
        Assert.Equal(0, resting.Sum(state => state.Signals.Blinks));
        var restingMuscle = resting.Max(state => state.Signals.MuscleMicrovolts);
        Assert.InRange(states[8..15].Count(state => state.Signals.MuscleMicrovolts > 1.5 * restingMuscle), 3, 7);
    }

    [Fact]
    public void TheEyelidsOfEyeStateCountAsBlinks()
    {
        var path = Prerequisite.Data("data/eye-state.csv");
        var isClosed = File.ReadLines(path).Skip(1).Select(line => line.TrimEnd()[^1] == '1').ToArray();
        int[] changes = [.. Enumerable.Range(1, isClosed.Length - 1).Where(i => isClosed[i] != isClosed[i - 1])];
        var seconds = Signals.Play(RealEeg.Whole(path)).Where(state => state.Signals.Blinks > 0).ToArray();
        static bool IsNear(EmotionState state, int sample) => Math.Abs(state.T - 0.5 - (sample / 128.0)) <= 1;

        var found = changes.Count(change => seconds.Any(state => IsNear(state, change)));
        var others = seconds.Count(state => !changes.Any(change => IsNear(state, change)));
        output.WriteLine($"{found} of {changes.Length} moves of the eyelids, and {others} other seconds");
        Assert.InRange(found, 15, changes.Length);
        Assert.InRange(others, 0, 8);
    }

    [Theory]
    [InlineData("openbci", 0.78)]
    [InlineData("muse", 0.73)]
    [InlineData("two-days", 0.91)]
    public void OtherHeadsetsGetAnAnswerOrItsCause(string name, double leastShare)
    {
        var clips = name switch
        {
            "openbci" => [OpenBci()],
            "muse" => [RealEeg.Whole(Prerequisite.Data("data/other-headsets/muse.edf"))],
            _ => RealEeg.Recordings(name),
        };
        var states = clips.SelectMany(clip => Signals.Play(clip).Skip(9)).ToArray();
        var share = states.Average(state => state.Emotion is null ? 0 : 1);
        var causes = states.Where(state => state.Reason == Reason.PoorSignal).CountBy(state => $"{state.Cause}");
        output.WriteLine($"{name}: {share:P1} of {states.Length}; {string.Join(' ', causes)}");
        Assert.InRange(share, leastShare, 1);
        Assert.All(states, state => Assert.Equal(state.Reason == Reason.PoorSignal, state.Cause is not null));
    }

    private static double ShareOf(EyeState eyes, List<EmotionState> states) =>
        states.Average(state => state.Signals.Eyes == eyes ? 1 : 0);

    private static EegClip OpenBci()
    {
        var options = new ReadOptions { Channels = "Fp1 Fp2 C3 C4 P7 P8 O1 O2".Split(' ') };
        using var file = RecordingFile.Open(
            Prerequisite.Data("data/other-headsets/openbci-blinks-jaw-alpha.txt"),
            options
        );
        return ClipReader.Read(file, [(0, null)])[0];
    }
}
