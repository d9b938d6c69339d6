using static EdgeEmo.Core.Tests.Methods.Tangent.HeldOutRound;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>
/// The default method on SAM40, through the trainer and the engine. The bounds lie about a point from the figures in
/// docs/tangent-knn.md, and each test prints those that it checks.
/// </summary>
public sealed class RealAccuracyTests(ITestOutputHelper output)
{
    private const int Channels = 14;

    private static readonly Lazy<HeldOutRound[]> Rounds = new(() => FromOtherRounds("sam40"));
    private static readonly Lazy<double> Undisturbed = new(() => Accuracy(Rounds.Value));

    [Fact]
    public void TheLiveProtocolReachesTwoThirds()
    {
        var people = Rounds
            .Value.GroupBy(round => round.Trials[0].Subject)
            .OrderBy(person => person.Key)
            .Select(Accuracy)
            .ToArray();
        var halves = people
            .Index()
            .GroupBy(person => person.Index % 2, person => person.Item)
            .Select(half => half.Average())
            .ToArray();
        output.WriteLine(
            $"accuracy {people.Average():P1}, from {people.Min():P0} to {people.Max():P0}; "
                + $"alternate people {halves[0]:P1} and {halves[1]:P1}"
        );
        Assert.InRange(people.Average(), 0.667, 1);
    }

    [Fact]
    public void HalfOfTheChangesAreFollowedWithinFiveSeconds()
    {
        var lags = Rounds
            .Value.SelectMany(round => round.Play().Skip(1))
            .Select(trial => 1 + trial.States.TakeWhile(state => state.Emotion != trial.Label).Count())
            .Order()
            .ToArray();
        output.WriteLine(
            $"median lag {lags[lags.Length / 2]} s; "
                + $"{lags.Average(lag => lag <= 6 ? 1 : 0):P0} of {lags.Length} changes within 6 s"
        );
        Assert.InRange(lags[lags.Length / 2], 1, 5);
    }

    [Fact]
    public void ConfidenceIsWithinTenPointsOfTheHitRate() =>
        Assert.InRange(ConfidenceGap(Rounds.Value, output), 0, 0.1);

    [Theory]
    [InlineData(1, 0.025)]
    [InlineData(2, 0.038)]
    public void LostElectrodesCostLittle(int lost, double greatestCost)
    {
        var random = new Random(lost);
        float[] Flatten() =>
            [.. Enumerable.Range(0, Channels).Select(rank => rank < lost ? 0f : 1f).OrderBy(_ => random.Next())];
        AssertCostsAtMost(greatestCost, $"{lost} flat", Rounds.Value.Select(round => round.WithGains(Flatten())));
    }

    [Theory]
    [InlineData("relax", 0.033)]
    [InlineData("arithmetic", 0.024)]
    public void NewGainsCostLittleAfterABaseline(string baseline, double greatestCost)
    {
        var random = new Random(3);
        var refitted = Rounds
            .Value.Select(round =>
                round.WithGains([
                    .. Enumerable.Range(0, Channels).Select(_ => MathF.Pow(2, (2 * random.NextSingle()) - 1)),
                ])
            )
            .ToArray();
        output.WriteLine($"gains of 0.5 to 2, not re-centred: {Accuracy(refitted):P1}");
        var recentred = refitted.Select(round => round.RecentredOn(baseline));
        AssertCostsAtMost(greatestCost, $"re-centred on '{baseline}'", recentred);
    }

    private void AssertCostsAtMost(double greatestCost, string condition, IEnumerable<HeldOutRound> rounds)
    {
        var accuracy = Accuracy(rounds);
        output.WriteLine($"{condition}: {accuracy:P1} against {Undisturbed.Value:P1}");
        Assert.InRange(accuracy, Undisturbed.Value - greatestCost, 1);
    }
}
