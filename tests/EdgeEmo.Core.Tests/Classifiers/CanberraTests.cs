using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Tests.Methods.Published;

namespace EdgeEmo.Core.Tests.Classifiers;

public sealed class CanberraTests
{
    [Fact]
    public void BothDistancesFollowTheDefinitionAtEveryLength()
    {
        var random = new Random(1);
        for (var length = 1; length < 200; length++)
        {
            var from = new byte[length];
            var to = new byte[length];
            random.NextBytes(from);
            random.NextBytes(to);
            var p = Array.ConvertAll(from, code => MathF.Exp(code / 16f));
            var q = Array.ConvertAll(to, code => MathF.Exp(code / 16f));
            var expected = p.Zip(q, (a, b) => (double)Math.Abs(a - b) / (a + b)).Sum();

            Assert.Equal(expected, FloatKnn.Canberra(p, q), 1e-5 * length);
            Assert.Equal(expected, QuantizedKnn.Distance(from, to) / 4096.0, 0.04 * length);
            Assert.Equal(0u, QuantizedKnn.Distance(from, from));
        }
    }

    [Fact]
    public void QuantizingQuartersTheModelAndKeepsMostDecisionsOnRealEeg()
    {
        var method = new FftKnnMethod();
        var trials = Eeg.Sam40("S01");
        var labels = trials.Select(trial => trial.Label).Distinct().ToList();
        var samples = Made.Samples(
            4,
            trials
                .Take(8)
                .Select(trial => new TrialFeatures(method.Features(trial.Eeg), labels.IndexOf(trial.Label), 0))
        );
        var heldOut = trials.Skip(8).SelectMany(trial => method.Features(trial.Eeg)).ToList();

        var exact = NearestNeighbours.Fit(samples, Layout.CanberraKnn, 5);
        var quantized = NearestNeighbours.Fit(samples, Layout.QuantizedCanberraKnn, 5);

        Assert.InRange(
            exact
                .Decide(heldOut, 4)
                .Zip(quantized.Decide(heldOut, 4))
                .Average(both => both.First == both.Second ? 1 : 0),
            0.85,
            1
        );
        Assert.InRange((double)quantized.Bytes().Length / exact.Bytes().Length, 0.25, 0.27);
    }

    [Fact]
    public void PearsonSelectionFollowsTheRatingsOnTheAxesThatVary()
    {
        var random = new Random(1);
        Rating[] ratings = [new(1, 2), new(3, 9), new(7, 1), new(9, 8)];
        var samples = Made.Samples(
            2,
            ratings.Select(rating =>
                Made.Trial(rating.Valence > 5 ? 1 : 0, 1, 20, () =>
                    [random.NextSingle(), (float)-rating.Arousal, 7, (float)rating.Valence]
                ) with
                {
                    Rating = rating,
                }
            )
        );

        Assert.Equal([3], PearsonSelection.Choose(samples, [new Rating(2, 5), new Rating(8, 5)]));
        Assert.Equal([1, 3], PearsonSelection.Choose(samples, [new Rating(2, 6), new Rating(8, 4)]));
        Assert.Equal([3], PearsonSelection.Choose(samples, [null, null]));
    }
}
