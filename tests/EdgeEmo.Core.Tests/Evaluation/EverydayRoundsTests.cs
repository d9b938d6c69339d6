using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Evaluation;

/// <summary>
/// The evidence in docs/calibration.md for many short rounds. Each case prints what it measured, and its bound leaves
/// room for rounding, which differs with a processor's vector width.
/// </summary>
public class EverydayRoundsTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("relax stroop arithmetic", 25, 15)]
    [InlineData("relax stroop arithmetic", 15, 11)]
    [InlineData("relax stroop arithmetic mirror", 25, 19)]
    [InlineData("relax stroop arithmetic mirror", 15, 18)]
    public void MoreTrialsVerifyMorePeopleThanLongerOnes(string labels, int seconds, int documented)
    {
        var reports = RealEeg
            .Trials("sam40")
            .Where(trial => labels.Split(' ').Contains(trial.Label))
            .GroupBy(trial => trial.Subject, trial => Shortened(trial, seconds))
            .Select(own => Trainer.Train([.. own], new MethodOptions()).Report)
            .ToArray();
        var verified = reports.Count(report => report.Trust == Trust.Verified);
        var accuracy = reports.Average(report => report.BalancedAccuracy);
        output.WriteLine($"{verified} of 20 verified, {accuracy:P0} right");
        Assert.InRange(verified, documented - 2, documented + 2);
    }

    private static Trial Shortened(Trial trial, int seconds)
    {
        var values = seconds * EegWindow.RateHz * trial.Eeg.Montage.Count;
        return trial with { Eeg = trial.Eeg with { Microvolts = trial.Eeg.Microvolts[..values] } };
    }
}
