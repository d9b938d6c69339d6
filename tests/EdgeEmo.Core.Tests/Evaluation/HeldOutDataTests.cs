using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Evaluation;

public class HeldOutDataTests
{
    // Blinks give ICA something to learn.
    private static readonly Trial[] Trials =
    [
        .. Signals
            .Rounds(3, "calm", "stressed")
            .Select(trial => trial with { Eeg = trial.Eeg.Changed(AddBlinks).Only("AF3 AF4 F4 FC6 O1 O2") }),
    ];

    public static MatrixTheoryData<string, Split> Cases => new(MethodCatalog.Names, [Split.Round, Split.Subject]);

    /// <summary>
    /// Covers the choice of electrodes, ICA, scaling, selection and grid search alike: each shapes the features or the
    /// classifier.
    /// </summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void SpoilingAHeldOutPartChangesEveryFitButTheOneThatHeldItOut(string method, Split split)
    {
        var trials = Trials
            .Select(trial => split == Split.Subject ? trial with { Subject = $"S{trial.Round}" } : trial)
            .ToArray();
        var spoilt = trials.Select(trial =>
            trial.Round != 3
                ? trial
                : trial with
                {
                    Label = trial.Label == "calm" ? "stressed" : "calm",
                    Eeg = trial.Eeg.Changed((_, channel, value) => value * (1 + (channel % 3))),
                }
        );

        var before = Fits(trials, method, split);
        var after = Fits([.. spoilt], method, split);
        Assert.Equal((3, 3), (before.Length, after.Length));
        Assert.Single(before.Select(fit => fit.Identity).Intersect(after.Select(fit => fit.Identity)));
    }

    [Fact]
    public void ASittingIsHeldOutWithAllItsRounds()
    {
        Trial[] trials = [.. Trials.Select(trial => trial with { Session = trial.Round == 3 ? 2 : 1 })];
        var fits = Fits(trials, MethodOptions.DefaultMethod, Split.Session);
        Assert.Equal(2, fits.Length);
        Assert.Equal(2 * fits.Min(fit => fit.Taught.Length), fits.Max(fit => fit.Taught.Length));
        Assert.All(fits, fit => Assert.True(!fit.Asked.IsEmpty && !fit.Asked.Intersect(fit.Taught).Any()));

        var refusal = Assert.Throws<InputException>(() => Fits(Trials, MethodOptions.DefaultMethod, Split.Session));
        Assert.Contains("only one sitting", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Split.Round)]
    [InlineData(Split.KFold)]
    public void NoFitIsAskedAboutASecondThatItWasTaughtEvenWhenTrialsOverlap(Split split)
    {
        var fits = Fits([.. Trials, Trials[0] with { Round = 2 }], MethodOptions.DefaultMethod, split);
        Assert.All(fits, fit => Assert.True(!fit.Asked.IsEmpty && !fit.Asked.Intersect(fit.Taught).Any()));
    }

    [Fact]
    public void NorDoesTheVerdictAskAboutOne()
    {
        var spy = new SpyMethod(MethodCatalog.Find(MethodOptions.DefaultMethod));
        Trainer.Train([.. Trials, Trials[0] with { Round = 2 }], spy, new MethodOptions());
        Assert.Equal(6, spy.Fits.Count(fit => !fit.Asked.IsEmpty));
        Assert.All(spy.Fits, fit => Assert.Empty(fit.Asked.Intersect(fit.Taught)));
    }

    private static double AddBlinks(double time, int channel, float value)
    {
        var height = 200 * Math.Pow(Math.Max(0, Montage.Epoc[channel].Y), 4);
        return value + (height * Math.Exp(-Math.Pow(((time % 1.7) - 0.8) / 0.08, 2)));
    }

    private static SpiedFit[] Fits(Trial[] trials, string method, Split split)
    {
        var spy = new SpyMethod(MethodCatalog.Find(method));
        Evaluator.Run(
            trials,
            spy,
            new MethodOptions(method) { Ica = split != Split.KFold },
            new EvaluationOptions(split) { HasControl = false }
        );
        return [.. spy.Fits];
    }
}
