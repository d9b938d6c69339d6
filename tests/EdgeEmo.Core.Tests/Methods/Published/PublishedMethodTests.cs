using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Methods.Published;

/// <summary>
/// What every published method and variant must do. A choice is a method's name followed by its variants.
/// </summary>
[Collection(Alone.Name)]
public sealed class PublishedMethodTests
{
    private const int ClassCount = 3;
    private const string Insight = "AF3 T7 Pz T8 AF4";

    private const string Cap64 =
        "Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 "
        + "T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 "
        + "P9 P7 P5 P3 P1 Pz P2 P4 P6 P8 P10 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz";

    public static TheoryData<string> Choices { get; } =
    [
        "fft-knn",
        "fft-knn quantized",
        "fft-knn pearson minimum maximum energy",
        "fft-knn pearson quantized",
        "wavelet-knn",
        "wavelet-knn ree",
        "wavelet-lda",
        "wavelet-lda ree",
        "wavelet-svm",
        "wavelet-svm t7-t8 no-search",
        "fractal",
        "hjorth-svm",
    ];

    [Theory]
    [MemberData(nameof(Choices))]
    public void LearnsOnAnyMontageAndGivesTheSameAnswersOnceStored(string choice)
    {
        var (method, options) = Parse(choice);
        foreach (var montage in new[] { Montage.Epoc, Eeg.MontageOf(Insight), Eeg.MontageOf(Cap64) })
        {
            var classifier = Fit(method, options, montage);
            var stored = method.ReadClassifier(classifier.Bytes());
            Assert.Equal(classifier.Bytes(), stored.Bytes());
            for (var @class = 0; @class < ClassCount; @class++)
            {
                var seconds = method.Features(Eeg.Rhythm(montage, @class, 12, seed: 99), options)[1..];
                Assert.All(stored.Decide(seconds, ClassCount), answer => Assert.Equal(@class, answer));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Choices))]
    public void ALiveSecondAllocatesNothing(string choice)
    {
        var (method, options) = Parse(choice);
        var extractor = method.CreateExtractor(Montage.Epoc, options);
        var scorer = Fit(method, options, Montage.Epoc, subjectOfRound: round => $"person{round}").CreateScorer();
        var window = Eeg.Rhythm(Montage.Epoc, 0, 1, seed: 1).Windows().First();
        var features = new float[extractor.Count];
        var scores = new float[ClassCount];

        Assert.Equal(
            0,
            Allocations.OnEveryThread(() =>
            {
                extractor.Reset();
                for (var second = 0; second < 10; second++)
                {
                    extractor.Extract(window, features);
                    scorer.Score(features, 0, scores);
                }
            })
        );
    }

    [Theory]
    [MemberData(nameof(Choices))]
    public void DamagedBytesAreRefusedOrStillGiveScores(string choice)
    {
        var (method, options) = Parse(choice);
        var montage = Eeg.MontageOf(Insight);
        var sound = Fit(method, options, montage).Bytes();
        var seconds = method.Features(Eeg.Rhythm(montage, 0, 8, seed: 1), options)[^1..];
        var random = new Random(1);
        var refusals = 0;
        for (var attempt = 0; attempt < 300; attempt++)
        {
            Assert.Throws<InvalidDataException>(() => method.ReadClassifier(sound[..random.Next(sound.Length)]));
            var damaged = sound.ToArray();
            damaged[random.Next(attempt % 2 == 0 ? 40 : sound.Length)] ^= (byte)random.Next(1, 256);
            try
            {
                method.ReadClassifier(damaged).Decide(seconds, ClassCount);
            }
            catch (InvalidDataException)
            {
                refusals++;
            }
        }

        Assert.InRange(refusals, 30, 299);
    }

    [Theory]
    [MemberData(nameof(Choices))]
    public void AFlatSignalAndAClassWithNoSecondsGiveFiniteScores(string choice)
    {
        var (method, options) = Parse(choice);
        var flat = method.Features(new EegClip(Montage.Epoc, new float[10 * EegWindow.RateHz * 14]), options);
        Assert.All(flat.SelectMany(second => second), value => Assert.True(float.IsFinite(value)));
        TrialFeatures[] trials = [new(flat, 1, 1), new(flat[..1], 2, 2), new([], 0, 2)];

        foreach (var some in new[] { trials, trials[..1] })
        {
            var classifier = method.Fit(new TrainingSet(Montage.Epoc, new Rating?[ClassCount], some), options, default);
            Assert.DoesNotContain(0, method.ReadClassifier(classifier.Bytes()).Decide(flat, ClassCount));
        }
    }

    [Theory]
    [MemberData(nameof(Choices))]
    public void AResetForgetsThePast(string choice)
    {
        var (method, options) = Parse(choice);
        var clip = Eeg.Rhythm(Montage.Epoc, 0, 9, seed: 1);
        var extractor = method.CreateExtractor(Montage.Epoc, options);
        Assert.NotEmpty(extractor.Features(Eeg.Rhythm(Montage.Epoc, 2, 9, seed: 2).Windows()));

        extractor.Reset();

        Assert.Equal(method.Features(clip, options), extractor.Features(clip.Windows()));
    }

    [Theory]
    [InlineData("fft-knn", 14 * 6)]
    [InlineData("wavelet-knn", 14 * 2)]
    [InlineData("wavelet-svm", 14 * 2)]
    [InlineData("hjorth-svm", 5 * 6)]
    public void ASubsetOfBandsKeepsThoseColumnsUnchanged(string name, int count)
    {
        var method = MethodCatalog.Find(name);
        var clip = Eeg.Rhythm(Montage.Epoc, 0, 2, seed: 1);
        Dictionary<string, float> Named(params string[] bands)
        {
            var extractor = method.CreateExtractor(Montage.Epoc, new() { Bands = bands });
            return method
                .Features(clip, new() { Bands = bands })[^1]
                .Index()
                .ToDictionary(feature => extractor.NameOf(feature.Index), feature => feature.Item);
        }

        var subset = Named("Gamma", "alpha", "gamma");

        Assert.Equal(count, subset.Count);
        Assert.Equal(
            Named().Where(feature => feature.Key.Contains("_alpha_") || feature.Key.Contains("_gamma_")).ToDictionary(),
            subset
        );
    }

    [Fact]
    public void TheFractalDimensionIsOfTheChosenBands()
    {
        var clip = Eeg.Rhythm(Montage.Epoc, 1, 9, seed: 1);
        float Dimension(params string[] bands) => new FractalMethod().Features(clip, new() { Bands = bands })[^1][0];

        Assert.InRange(Dimension("delta"), 1, Dimension("delta", "gamma") - 0.1);
        Assert.InRange(Dimension("delta", "gamma"), 1, Dimension("gamma") - 0.01);
    }

    [Theory]
    [InlineData("fractal", Insight, "T8 stands in for FC6, which is absent. AF4 stands in for F4, which is absent.")]
    [InlineData("wavelet-svm t7-t8", "TP9 AF7 AF8 T4", "TP9 stands in for T7, which is absent.")]
    [InlineData("hjorth-svm", Insight, "There is no central or occipital electrode, so those features are left out.")]
    public void AnAbsentElectrodeIsNoted(string choice, string electrodes, string notes)
    {
        var (method, options) = Parse(choice);

        Assert.Equal(notes, string.Join(' ', method.CreateExtractor(Eeg.MontageOf(electrodes), options).Notes));
        Assert.Empty(method.CreateExtractor(Montage.Epoc, options).Notes);
    }

    [Theory]
    [InlineData("fractal", "O1 O2", "none at or near FC6")]
    [InlineData("fractal", "Fz AF4 FC6", "none at or near AF3")]
    [InlineData("wavelet-svm t7-t8", "T7 Cz", "none at or near T8")]
    [InlineData("wavelet-knn", "O1", "at least two")]
    [InlineData("wavelet-lda ree lree", "O1 O2", "Choose one")]
    [InlineData("fft-knn lree", "O1 O2", "'lree' is not a variant of fft-knn: use pearson")]
    [InlineData("hjorth-svm pearson", "O1 O2", "it has none")]
    public void WhatCannotWorkIsRefusedWithItsCause(string choice, string electrodes, string cause)
    {
        var (method, options) = Parse(choice);

        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => method.CreateExtractor(Eeg.MontageOf(electrodes), options)).Message
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(256)]
    public void AnImpossibleNumberOfNeighboursIsRefused(int neighbours) =>
        Assert.Throws<InputException>(() =>
            new FftKnnMethod().CreateExtractor(Montage.Epoc, new() { Neighbours = neighbours })
        );

    private static (IMethod Method, MethodOptions Options) Parse(string choice)
    {
        var words = choice.Split(' ');
        return (MethodCatalog.Find(words[0]), new MethodOptions(words[0]) { Variants = words[1..] });
    }

    private static IClassifier Fit(
        IMethod method,
        MethodOptions options,
        Montage montage,
        Func<int, string>? subjectOfRound = null
    )
    {
        var trials =
            from round in Enumerable.Range(1, 2)
            from @class in Enumerable.Range(0, ClassCount)
            let seconds = method.Features(Eeg.Rhythm(montage, @class, 14, seed: (10 * round) + @class), options)[1..]
            select new TrialFeatures(seconds, @class, round, Subject: subjectOfRound?.Invoke(round));
        return method.Fit(new TrainingSet(montage, new Rating?[ClassCount], [.. trials]), options, default);
    }
}
