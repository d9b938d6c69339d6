using System.Globalization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Evaluation;

/// <summary>
/// Holds the engine to the figures in docs/engine.md and docs/accuracy.md. Rounding differs with a processor's vector
/// width, so a bound leaves about one point, or one person. Each test prints the figure that it measured.
/// </summary>
public class RealEegTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("dasps", null)]
    [InlineData("dasps", "AF3 T7 O1 T8 AF4")]
    [InlineData("dasps", "T7 T8")]
    [InlineData("sam40", null)]
    [InlineData("sam40", "AF3 AF4")]
    [InlineData("gameemo", null)]
    [InlineData("gameemo", "O1 O2")]
    [InlineData("gameemo", "AF3 F4 FC6")]
    [InlineData("eegmat", null)]
    public void NearlyEverySecondOfAWornHeadsetGetsAnEmotion(string set, string? electrodes)
    {
        var shares = RealEeg
            .Recordings(set)
            .Select(clip => Signals.Play(electrodes is null ? clip : clip.Only(electrodes))[20..])
            .Select(states => states.Average(state => state.Emotion is null ? 0.0 : 1))
            .ToArray();
        output.WriteLine($"{shares.Average():P2}, and {shares.Min():P1} in the worst file");
        Assert.InRange(shares.Average(), 0.998, 1);
        Assert.InRange(shares.Min(), 0.98, 1);
    }

    [Fact]
    public void RealBlinksAndGlitchesNeitherBlankNorSwingTheState()
    {
        var states = Signals.Play(RealEeg.Whole(Prerequisite.Data("data/eye-state.csv")));
        Assert.All(states[8..], state => Assert.NotNull(state.Emotion));
        foreach (var second in new[] { 10386 / 128, 11509 / 128, 13179 / 128 })
        {
            Assert.Equal(states[second - 1].Arousal!.Value, states[second + 1].Arousal!.Value, 0.4);
        }
    }

    [Theory]
    [InlineData("epocplus-16bit-a", 256, false)]
    [InlineData("epocplus-16bit-b", 256, false)]
    [InlineData("epocplus-16bit-c", 256, false)]
    [InlineData("epoc-worn", 128, true)]
    public void OnlyAWornHeadsetIsUsable(string capture, double rateHz, bool isWorn)
    {
        var rows = File.ReadLines(Prerequisite.Data($"data/captures/{capture}.expected.csv"))
            .Select(line => line.Split(','))
            .ToArray();
        var columns = Montage.Epoc.Names.Select(name => Array.IndexOf(rows[0], $"{name}_uV")).ToArray();
        float[] once =
        [
            .. rows.Where(row => row[1] == "eeg")
                .SelectMany(row => columns.Select(i => float.Parse(row[i], CultureInfo.InvariantCulture))),
        ];

        // Repeated, so that it outlasts the warm-up.
        var states = Signals.Play(
            new EegClip(Montage.Epoc, [.. Enumerable.Repeat(once, 8).SelectMany(values => values)]),
            rateHz: rateHz
        );
        Assert.All(states[12..], state => Assert.Equal(isWorn ? null : Reason.PoorSignal, state.Reason));
    }

    [Fact]
    public void WithNoProfileArousalRisesFromRestToArithmetic()
    {
        var rises = RealEeg
            .Recordings("eegmat")
            .Select(clip => Signals.Play(clip))
            .Count(states =>
                states[120..].Average(state => state.Arousal) > states[..120].Average(state => state.Arousal)
            );
        output.WriteLine($"{rises} of 9");
        Assert.InRange(rises, 7, 9);
    }

    [Fact]
    public void TheDefaultMethodPassesTheLiveProtocol()
    {
        var result = Evaluator.Run(
            RealEeg.Trials("sam40"),
            new MethodOptions(),
            new EvaluationOptions { HasControl = false }
        );
        output.WriteLine($"{result.Accuracy.Mean:P1}, lag {result.MedianLagSeconds} s");
        Assert.Equal((20, 20 * 12 * 17), (result.Accuracy.People.Count, result.Confusion.Seconds));
        Assert.InRange(result.Accuracy.Mean, 0.667, 1);
        Assert.True(result.MedianLagSeconds <= 5);
    }

    [Fact]
    public void MostRealCalibrationsAreVerified()
    {
        var verified = RealEeg
            .Trials("sam40")
            .GroupBy(trial => trial.Subject)
            .Count(own => Trainer.Train([.. own], new MethodOptions()).Report.Trust == Trust.Verified);
        output.WriteLine($"{verified} of 20");
        Assert.InRange(verified, 18, 20);
    }

    [Fact]
    public void FewMeaninglessCalibrationsAreVerified()
    {
        const int Calibrations = 216;
        var recordings = RealEeg.Recordings("dasps");
        var verified = Enumerable
            .Range(0, Calibrations)
            .AsParallel()
            .Count(seed =>
                Trainer.Train(Meaningless(recordings[seed % recordings.Length], seed), new MethodOptions()).Report.Trust
                == Trust.Verified
            );
        output.WriteLine($"{verified} of {Calibrations}");

        // The verdict's own level of 5 %. These seeds give 4.
        Assert.InRange(verified, 1, Calibrations / 20);
    }

    [Fact]
    public void FewMeaninglessProfilesOfThreeSittingsAreVerified()
    {
        const int Profiles = 108;
        var recordings = RealEeg.Recordings("dasps");
        var reports = Enumerable
            .Range(0, Profiles)
            .AsParallel()
            .Select(seed =>
            {
                // A calibration of three rounds, and two check-ins.
                var trials = Meaningless(recordings[seed % recordings.Length], seed, rounds: 5)
                    .Select(trial => trial with { Session = Math.Max(2, trial.Round!.Value) });
                return Trainer.Train([.. trials], new MethodOptions()).Report;
            })
            .ToArray();
        var verified = reports.Count(report => report.Trust == Trust.Verified);
        output.WriteLine($"{verified} of {Profiles}");
        Assert.All(reports, report => Assert.Equal(Split.Session, report.HeldOut));
        Assert.InRange(verified, 0, Profiles / 20);
    }

    [Fact]
    public void OnMeaninglessLabelsOnlyTheRandomSplitFlatters()
    {
        Trial[] trials =
        [
            .. RealEeg
                .Recordings("dasps")
                .Take(6)
                .SelectMany(
                    (recording, person) =>
                        Meaningless(recording, person).Select(trial => trial with { Subject = $"S{person}" })
                ),
        ];
        double AccuracyOf(Split split) =>
            Evaluator
                .Run(trials, new MethodOptions(), new EvaluationOptions(split) { HasControl = false })
                .Accuracy.Mean;
        var live = AccuracyOf(Split.Round);
        var optimistic = AccuracyOf(Split.KFold);
        output.WriteLine($"{live:P1} live, {optimistic:P1} with the random split");
        Assert.InRange(live, 0.2, 0.3);
        Assert.InRange(optimistic, 0.45, 1);
    }

    /// <summary>Shuffled rounds of four labels, laid over a recording that knows nothing of them.</summary>
    private static Trial[] Meaningless(EegClip recording, int seed, int rounds = 3)
    {
        const int TrialSeconds = 10;
        var random = new Random(seed);
        var second = 128 * recording.Montage.Count;
        var start = random.Next(recording.Seconds - (4 * rounds * TrialSeconds));
        var trials = new List<Trial>();
        for (var round = 0; round < rounds; round++)
        {
            foreach (var label in "a b c d".Split(' ').OrderBy(_ => random.Next()))
            {
                var microvolts = recording.Microvolts[(start * second)..((start + TrialSeconds) * second)];
                trials.Add(new Trial(recording with { Microvolts = microvolts }, label) { Round = round });
                start += TrialSeconds;
            }
        }

        return [.. trials];
    }
}
