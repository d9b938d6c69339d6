using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Tests.Methods.Published;

namespace EdgeEmo.Core.Tests.Classifiers;

public sealed class SvmTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void TheSearchFindsANarrowKernelForFineStripes()
    {
        var trials =
            from round in Enumerable.Range(1, 3)
            from @class in Enumerable.Range(0, 2)
            select Made.Trial(@class, round, 60, () => [((2 * _random.Next(4)) + @class + _random.NextSingle()) / 8]);
        var samples = Made.Samples(2, trials);

        Assert.Equal(4 * SvmGridSearch.Usual(samples).Gamma, SvmGridSearch.Best(samples, default).Gamma);
    }

    [Fact]
    public void OneRoundLeavesNothingToSearchWith()
    {
        var samples = Made.Samples(
            2,
            [Made.Trial(0, 1, 30, () => [_random.NextSingle()]), Made.Trial(1, 1, 30, () => [_random.NextSingle()])]
        );

        Assert.Equal(SvmGridSearch.Usual(samples), SvmGridSearch.Best(samples, default));
    }

    [Fact]
    public void ARareClassKeepsItsHalfOfAnOverlap()
    {
        var samples = Made.Samples(
            2,
            [
                Made.Trial(0, 1, 3000, () => [_random.NextSingle()]),
                Made.Trial(1, 1, 100, () => [0.5f + _random.NextSingle()]),
            ]
        );

        Assert.Equal(
            [0, 1],
            SvmTrainer
                .Fit(samples, new SvmSettings(1, 0), default)
                .Decide(
                    [
                        [0.65f],
                        [0.85f],
                    ],
                    2
                )
        );
    }

    [Fact]
    public void TrainingCanBeCancelled()
    {
        var samples = Made.Samples(
            2,
            [Made.Trial(0, 1, 30, () => [_random.NextSingle()]), Made.Trial(1, 1, 30, () => [_random.NextSingle()])]
        );

        Assert.Throws<OperationCanceledException>(() =>
            SvmTrainer.Fit(samples, new SvmSettings(1, 1), new CancellationToken(canceled: true))
        );
    }

    [Fact]
    public void AModelOfSeveralPeopleFindsAStrangersScaleAndRecoversFromAnArtefact()
    {
        float[] Second(int @class, float gain) => [gain * (1 + (2 * @class) + _random.NextSingle())];
        var trials =
            from gain in new[] { 1f, 5f, 25f }
            from @class in Enumerable.Range(0, 2)
            select Made.Trial(@class, 1, 30, () => Second(@class, gain)) with
            {
                Subject = $"gain{gain}",
            };
        var classifier = ScaledSvm.Fit(Made.Samples(2, trials), scalesEachPerson: true, scaled =>
            SvmTrainer.Fit(scaled, SvmGridSearch.Usual(scaled), default)
        );
        int[] felt = [.. Enumerable.Range(0, 800).Select(second => second / 10 % 2)];

        var answers = classifier.Decide(felt.Select((@class, second) => Second(@class, second == 100 ? 1e6f : 400)), 2);

        Assert.Equal(felt[30..100], answers[30..100]);
        Assert.Equal(felt[600..], answers[600..]);
    }
}
