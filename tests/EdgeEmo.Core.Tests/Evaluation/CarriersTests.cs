using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Evaluation;

/// <summary>Real EEG, to one label of which blinks or muscle noise are added.</summary>
public sealed class CarriersTests(ITestOutputHelper output)
{
    private const string Spoilt = "stroop";

    [Fact]
    public void FewCalibrationsAreBlamedAsRecorded()
    {
        var blamed = Reports((clip, _) => clip).Count(report => report.CarriedBy!.Count > 0);
        output.WriteLine($"{blamed} of 20");
        Assert.InRange(blamed, 0, 4);
    }

    [Fact]
    public void BlinksInOneLabelAreNamed() => AssertNamed("eyes", "Blinks or eye movements set", Reports(WithBlinks));

    [Theory]
    [InlineData(10)]
    [InlineData(30)]
    public void MuscleInOneLabelIsNamed(double microvolts) =>
        AssertNamed("muscle", "Muscle tension sets", Reports((clip, random) => WithMuscle(clip, microvolts, random)));

    private static CalibrationReport[] Reports(Func<EegClip, Random, EegClip> spoil)
    {
        var random = new Random(1);
        Trial Changed(Trial trial) => trial.Label == Spoilt ? trial with { Eeg = spoil(trial.Eeg, random) } : trial;
        return
        [
            .. RealEeg
                .Trials("sam40")
                .GroupBy(trial => trial.Subject)
                .Select(own => Trainer.Train([.. own.Select(Changed)], new MethodOptions()).Report),
        ];
    }

    /// <summary>About one in two seconds, 120 µV above the eyes and fading towards the back.</summary>
    private static EegClip WithBlinks(EegClip clip, Random random)
    {
        double[] peaks = [.. Enumerable.Range(0, clip.Seconds / 2).Select(i => (2 * i) + 0.5 + random.NextDouble())];
        return clip.Changed(
            (time, channel, value) =>
            {
                var height = 120 * Math.Pow(Math.Max(0, clip.Montage[channel].Y) / Montage.Epoc[0].Y, 2);
                var nearest = peaks[Math.Min((int)time / 2, peaks.Length - 1)];
                return value + (height * Math.Exp(-Math.Pow((time - nearest) / 0.12, 2)));
            }
        );
    }

    /// <summary>Broad noise at the temples, as from a tight jaw.</summary>
    private static EegClip WithMuscle(EegClip clip, double microvolts, Random random) =>
        clip.Changed(
            (_, channel, value) =>
                clip.Montage.Names[channel] is "T7" or "T8" or "FC5" or "FC6"
                    ? value + (microvolts * random.Gaussian())
                    : value
        );

    private void AssertNamed(string cause, string sentence, CalibrationReport[] reports)
    {
        var named = Array.FindAll(reports, report => report.CarriedBy!.Contains(cause));
        output.WriteLine($"{named.Length} of 20");
        Assert.InRange(named.Length, 16, 20);
        Assert.All(named, report => Assert.Matches($"{sentence} [^.]*'{Spoilt}'", report.Advice));
    }
}
