using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

[Collection(Alone.Name)]
public sealed class TangentKnnMethodTests
{
    private static readonly TangentKnnMethod Method = new();
    private static readonly IClassifier Trained = Fit(new Wearer(Montage.Epoc, seed: 1).Calibration());

    [Fact]
    public void SecondsItHasNotSeenAreRecognised() =>
        Assert.InRange(HitRate(Trained, new Wearer(Montage.Epoc, seed: 2)), 0.9, 1);

    [Fact]
    public void WhateverALostElectrodeCarriesIsIgnored()
    {
        const ulong Lost = (1 << 3) | (1 << 13);
        var sane = new Wearer(Montage.Epoc, seed: 2);
        var wild = new Wearer(Montage.Epoc, seed: 2) { Gain = channel => channel is 3 or 13 ? 50 : 1 };
        Assert.Equal(Scores(Trained, sane.Features(0, 5), Lost), Scores(Trained, wild.Features(0, 5), Lost));
        Assert.InRange(HitRate(Trained, wild, Lost), 0.85, 1);
        Assert.InRange(HitRate(Trained, wild), 0, 0.6);
    }

    [Fact]
    public void AnElectrodeThatComesBackCountsAgain()
    {
        var scorer = Trained.CreateScorer();
        var second = new Wearer(Montage.Epoc, seed: 2).Features(0, 1);
        var scores = new float[4];
        scorer.Score(second[0], ulong.MaxValue, scores);
        Assert.Equal(1, scores.Sum(), 1e-5);
        scorer.Score(second[0], 0, scores);
        Assert.Equal(Scores(Trained, second)[0], scores);
    }

    [Fact]
    public void ABaselineInAnyMoodUndoesNewElectrodeGains()
    {
        var wearer = new Wearer(Montage.Epoc, seed: 3) { Gain = channel => MathF.Pow(3, MathF.Sin(channel * channel)) };
        var recentred = (TangentClassifier)((IRecentrable)Trained).Recentre(wearer.Features(label: 2, seconds: 30));
        Assert.All(recentred.Corrections, (correction, channel) =>
            Assert.InRange(correction * wearer.Gain(channel), 0.88, 1.12)
        );
        Assert.InRange(HitRate(recentred, wearer), 0.9, 1);
        Assert.InRange(HitRate(Trained, wearer), 0, 0.85);
    }

    [Fact]
    public void AStoredClassifierGivesTheSameScores()
    {
        var seconds = new Wearer(Montage.Epoc, seed: 4) { Gain = channel => 1 + (channel % 2) }.Features(1, 10);
        var recentred = ((IRecentrable)Trained).Recentre(seconds);
        Assert.Equal(Scores(recentred, seconds), Scores(Read(Bytes(recentred)), seconds));
        Assert.Equal(Bytes(recentred), Bytes(((IRecentrable)Read(Bytes(Trained))).Recentre(seconds)));
    }

    [Fact]
    public void AStoredClassifierThatIsCutShortOrOfAnotherVersionIsRefused()
    {
        var bytes = Bytes(
            Fit(new Wearer(new Montage(["O1", "O2"]), seed: 5).Calibration(labels: 2, rounds: 1, seconds: 3))
        );
        Assert.All(Enumerable.Range(0, bytes.Length), length =>
            Assert.Throws<InvalidDataException>(() => Read(bytes[..length]))
        );
        Assert.Throws<InvalidDataException>(() => Read([3, .. bytes[1..]]));
    }

    [Fact]
    public void ALiveSecondAllocatesNothing()
    {
        var extractor = Method.CreateExtractor(Montage.Epoc, new MethodOptions());
        var scorer = Trained.CreateScorer();
        var window = new Wearer(Montage.Epoc, seed: 6).Seconds(0).First();
        var features = new float[extractor.Count];
        var scores = new float[4];
        var badChannels = 0UL;
        Assert.Equal(
            0,
            Allocations.OnEveryThread(() =>
            {
                extractor.Extract(window, features);
                badChannels ^= 4;
                scorer.Score(features, badChannels, scores);
            })
        );
    }

    [Theory]
    [InlineData(1, 10, 1f)]
    [InlineData(4, 1, 1f)]
    [InlineData(16, 2, 1f)]
    [InlineData(3, 5, 0f)]
    public void TheLeastDataStillGivesScoresThatSumToOne(int labels, int seconds, float gain)
    {
        var classifier = Read(
            Bytes(Fit(new Wearer(Montage.Epoc, seed: 7) { Gain = _ => gain }.Calibration(labels, rounds: 1, seconds)))
        );
        var scores = new float[labels];
        classifier.CreateScorer().Score(new Wearer(Montage.Epoc, seed: 8).Features(0, 1)[0], 0, scores);
        Assert.Equal(1, scores.Sum(), 1e-5);
    }

    [Fact]
    public void AClassWithNoSecondsGetsNoVote()
    {
        var wearer = new Wearer(Montage.Epoc, seed: 9);
        var data = wearer.Calibration(seconds: 5);
        var classifier = Fit(
            data with
            {
                Trials = [.. data.Trials.Select(trial => trial.Class == 1 ? trial with { Seconds = [] } : trial)],
            }
        );
        Assert.All(Scores(classifier, wearer.Features(1, 5)), scores => Assert.Equal(0, scores[1]));
    }

    [Fact]
    public void TrainingLeavesItsInputAsItWasAndCanBeCancelled()
    {
        var data = new Wearer(Montage.Epoc, seed: 10).Calibration(seconds: 3);
        Assert.Equal(Bytes(Fit(data)), Bytes(Fit(data)));
        Assert.Throws<OperationCanceledException>(() =>
            Method.Fit(data, new MethodOptions(), new CancellationToken(canceled: true))
        );
    }

    [Fact]
    public void OptionsItCannotHonourAreRefused()
    {
        MethodOptions[] refused = [new() { Variants = ["lree"] }, new() { Neighbours = 0 }, new() { Bands = ["mu"] }];
        Assert.All(refused, options =>
            Assert.Throws<InputException>(() => Method.CreateExtractor(Montage.Epoc, options))
        );
    }

    private static IClassifier Fit(TrainingSet data) => Method.Fit(data, new MethodOptions(), CancellationToken.None);

    private static IClassifier Read(byte[] bytes) => Method.ReadClassifier(new BinaryReader(new MemoryStream(bytes)));

    private static byte[] Bytes(IClassifier classifier)
    {
        var stream = new MemoryStream();
        classifier.Write(new BinaryWriter(stream));
        return stream.ToArray();
    }

    private static float[][] Scores(IClassifier classifier, float[][] seconds, ulong badChannels = 0)
    {
        var scorer = classifier.CreateScorer();
        var scores = seconds.Select(_ => new float[4]).ToArray();
        for (var i = 0; i < seconds.Length; i++)
        {
            scorer.Score(seconds[i], badChannels, scores[i]);
        }

        return scores;
    }

    private static double HitRate(IClassifier classifier, Wearer wearer, ulong badChannels = 0) =>
        Enumerable
            .Range(0, 4)
            .Average(label =>
                Scores(classifier, wearer.Features(label, 20), badChannels)
                    .Average(scores => scores[label] == scores.Max() ? 1 : 0)
            );
}
