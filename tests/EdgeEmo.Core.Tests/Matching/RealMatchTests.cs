using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Evaluation;
using EdgeEmo.Core.Tests.Methods.Tangent;

namespace EdgeEmo.Core.Tests.Matching;

/// <summary>The match and the guess at the wearer on real people. The tests print docs/sittings.md's figures.</summary>
public sealed class RealMatchTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("sam40", 0.1)]
    [InlineData("sittings", 0.2)]
    public void TheWearerMatchesAndStrangersDoNot(string set, double greatestOwnShare)
    {
        var folds = HeldOutRound.FromOtherRounds(set);
        AssertToldApart(folds, WithStrangers(folds), greatestOwnShare);
    }

    [Fact]
    public void OneSittingIsEnoughToTellStrangers()
    {
        var folds = HeldOutRound.FromOneSitting("sittings");
        AssertToldApart(folds, WithStrangers(folds), greatestOwnShare: 0.2);
    }

    [Fact]
    public void AMethodWithOtherFeaturesIsMatchedAsWell()
    {
        var folds = HeldOutRound.FromOtherRounds("sam40", "fft-knn");
        AssertToldApart(folds, WithStrangers(folds), greatestOwnShare: 0.1);
    }

    [Fact]
    public void PeopleOfAnotherStudyDoNotMatch()
    {
        var folds = HeldOutRound.FromOtherRounds("sam40");
        var strangers = RealEeg
            .Recordings("dasps")
            .Select((clip, index) => folds[index * 3 % folds.Length] with { Trials = [new Trial(clip, "none")] });
        AssertToldApart(folds, strangers, greatestOwnShare: 0.1);
    }

    [Fact]
    public void RecentringOnAStrangerDoesNotMakeThemMatch()
    {
        var folds = HeldOutRound.FromOtherRounds("sam40");
        var recentred = WithStrangers(folds).Select(fold => fold.RecentredOn("relax"));
        AssertToldApart(folds, recentred, greatestOwnShare: 0.1);
    }

    [Fact]
    public void TwoElectrodesTellPeopleApartOnlyALittle()
    {
        var folds = HeldOutRound.FromOneSitting("two-days");
        var (own, others) = (Measure(folds, skippedSeconds: 17), Measure(WithStrangers(folds), skippedSeconds: 17));
        output.WriteLine($"poor: own {own.Poor:P1}, strangers {others.Poor:P1}");
        Assert.True(own.Poor < others.Poor);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void LaterSittingsGetTheirNameAndAStrangerNone(int taught)
    {
        var people = RealEeg.Trials("sittings").GroupBy(trial => trial.Subject!).ToArray();
        var (right, wrong, strangersNamed) = (new List<int>(), new List<int>(), new List<int>());
        foreach (var session in Enumerable.Range(1, 4))
        {
            bool IsTaught(Trial trial) => (trial.Session == session) == (taught == 1);
            var models = people.ToDictionary(
                person => person.Key,
                person => Trainer.Train([.. person.Where(IsTaught)], new MethodOptions()).Model
            );
            foreach (var trial in people.SelectMany(person => person).Where(trial => !IsTaught(trial)))
            {
                var values = WearerGuess.Seconds * EegWindow.RateHz * trial.Eeg.Montage.Count;
                var clip = trial.Eeg with { Microvolts = trial.Eeg.Microvolts[..values] };
                var name = WearerGuess.Among(models, clip);
                right.Add(name == trial.Subject ? 1 : 0);
                wrong.Add(name is null || name == trial.Subject ? 0 : 1);
                var others = models.Where(model => model.Key != trial.Subject);
                strangersNamed.Add(WearerGuess.Among(others, clip) is null ? 0 : 1);
            }
        }

        output.WriteLine(
            $"from {taught}, of {right.Count}: {right.Average():P1} right, {wrong.Average():P1} wrong; "
                + $"{strangersNamed.Average():P1} named when their own profile is absent"
        );
        Assert.InRange(right.Average(), 0.85, 1);
        Assert.InRange(wrong.Average(), 0, 0.05);
        Assert.InRange(strangersNamed.Average(), 0, 0.07);
    }

    /// <summary>Each model with a round of another person, who changes from fold to fold.</summary>
    private static IEnumerable<HeldOutRound> WithStrangers(HeldOutRound[] folds) =>
        folds.Select(
            (fold, index) =>
            {
                var others = Array.FindAll(folds, other => other.Person != fold.Person);
                return fold with { Trials = others[index * 7 % others.Length].Trials };
            }
        );

    private static (double Poor, double Confidence) Measure(IEnumerable<HeldOutRound> folds, int skippedSeconds = 30)
    {
        EmotionState[] states =
        [
            .. folds
                .SelectMany(fold => fold.Play().SelectMany(trial => trial.States).Skip(skippedSeconds))
                .Where(state => state.Emotion is not null),
        ];
        return (
            states.Average(state => state.Match == ProfileMatch.Poor ? 1 : 0),
            states.Average(state => state.Confidence!.Value)
        );
    }

    private void AssertToldApart(HeldOutRound[] folds, IEnumerable<HeldOutRound> strangers, double greatestOwnShare)
    {
        var (own, others) = (Measure(folds), Measure(strangers));
        output.WriteLine(
            $"poor: own {own.Poor:P1}, strangers {others.Poor:P1}; "
                + $"confidence: own {own.Confidence:0.00}, strangers {others.Confidence:0.00}"
        );
        Assert.InRange(own.Poor, 0, greatestOwnShare);
        Assert.InRange(others.Poor, 0.85, 1);
        Assert.True(others.Confidence < own.Confidence);
    }
}
