namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>
/// The default method on SAM40, through the trainer and the engine. The bounds lie about a point from the figures in
/// docs/tangent-knn.md, and each test prints those that it checks.
/// </summary>
public sealed class RealAccuracyTests(ITestOutputHelper output)
{
    private const int SettlingSeconds = 8;
    private const int Channels = 14;

    private static readonly Lazy<HeldOutRound[]> Rounds = new(HeldOutRound.OfSam40);
    private static readonly Lazy<double> Undisturbed = new(() => Accuracy(Rounds.Value));

    [Fact]
    public void TheLiveProtocolReachesSixtyFourPercent()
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
        Assert.InRange(people.Average(), 0.643, 1);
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
    public void ConfidenceIsWithinSevenPointsOfTheHitRate()
    {
        var seconds = Scored(Rounds.Value).Where(second => second.Confidence is not null).ToArray();
        var bins = seconds
            .GroupBy(second => Math.Min(4, (int)(second.Confidence!.Value * 5)))
            .OrderBy(bin => bin.Key)
            .Select(bin =>
                (
                    Share: (double)bin.Count() / seconds.Length,
                    Said: bin.Average(s => s.Confidence!.Value),
                    Hit: bin.Average(s => s.Hit)
                )
            )
            .ToList();
        foreach (var bin in bins)
        {
            output.WriteLine($"{bin.Share:P0} of the seconds: confidence {bin.Said:P0}, right {bin.Hit:P0}");
        }

        var gap = bins.Sum(bin => bin.Share * Math.Abs(bin.Said - bin.Hit));
        output.WriteLine($"mean confidence {bins.Sum(bin => bin.Share * bin.Said):P1}, mean gap {gap:P1}");
        Assert.InRange(gap, 0, 0.07);
    }

    [Theory]
    [InlineData(1, 0.015)]
    [InlineData(2, 0.03)]
    public void LostElectrodesCostLittle(int lost, double greatestCost)
    {
        var random = new Random(lost);
        float[] Flatten() =>
            [.. Enumerable.Range(0, Channels).Select(rank => rank < lost ? 0f : 1f).OrderBy(_ => random.Next())];
        AssertCostsAtMost(greatestCost, $"{lost} flat", Rounds.Value.Select(round => round.WithGains(Flatten())));
    }

    [Theory]
    [InlineData("relax", 0.048)]
    [InlineData("arithmetic", 0.01)]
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

    // Every label has as many seconds as any other, so the plain mean is balanced.
    private static double Accuracy(IEnumerable<HeldOutRound> rounds) => Scored(rounds).Average(second => second.Hit);

    private static IEnumerable<(int Hit, float? Confidence)> Scored(IEnumerable<HeldOutRound> rounds) =>
        from round in rounds
        from trial in round.Play()
        from state in trial.States.Skip(SettlingSeconds)
        select (state.Emotion == trial.Label ? 1 : 0, state.Confidence);

    private void AssertCostsAtMost(double greatestCost, string condition, IEnumerable<HeldOutRound> rounds)
    {
        var accuracy = Accuracy(rounds);
        output.WriteLine($"{condition}: {accuracy:P1} against {Undisturbed.Value:P1}");
        Assert.InRange(accuracy, Undisturbed.Value - greatestCost, 1);
    }
}
