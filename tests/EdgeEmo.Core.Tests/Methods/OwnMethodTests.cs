using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Methods;

/// <summary>A method from outside the library, used through public members alone.</summary>
public sealed class OwnMethodTests
{
    private static readonly List<Trial> Trials = Signals.Rounds(3, "calm", "sad", "stressed");
    private static readonly OwnMethod Own = new("own");
    private static readonly TrainingResult Trained = Trainer.Train(Trials, MethodOptions.For(Own));

    [Fact]
    public void ItGetsTheVerdictThatTheSameWorkGetsWhenBuiltIn()
    {
        var builtIn = Trainer.Train(Trials, new MethodOptions(OwnMethod.Borrowed.Name)).Report;

        Assert.True(Trained.Report is { Method: "own", Trust: Trust.Verified });
        Assert.Equal(builtIn.PValue, Trained.Report.PValue);
        Assert.Equal(builtIn.Confusion, Trained.Report.Confusion);
    }

    [Theory]
    [InlineData(Split.Round)]
    [InlineData(Split.Subject)]
    [InlineData(Split.KFold)]
    public void ItIsEvaluatedUnderEverySplit(Split split)
    {
        var trials = Trials.Select(trial =>
            split == Split.Subject ? trial with { Subject = $"S{trial.Round}" } : trial
        );

        var result = Evaluator.Run(
            [.. trials],
            MethodOptions.For(Own),
            new EvaluationOptions(split) { HasControl = false }
        );

        Assert.Equal("own", result.Method);
        Assert.InRange(result.Accuracy.Mean, 0.9, 1);
    }

    [Fact]
    public void AStudyVariesIt()
    {
        var options = MethodOptions.For(Own) with { Electrodes = ["O1", "O2"], Bands = ["alpha"] };

        var study = Study.Run(Trials, options, new EvaluationOptions { HasControl = false }, []);

        Assert.Equal("own", study.Overall.Method);
        Assert.All(study.Factors.SelectMany(factor => factor.Conditions), part => Assert.Null(part.Refusal));
    }

    [Fact]
    public void ItsStoredModelRunsInTheEngineAndCanBeTrainedAgain()
    {
        var bytes = Trained.Model.Serialize();

        var loaded = EmotionModel.Deserialize(bytes, new OwnMethod("own"));

        var last = Signals.Play(Signals.Mood(1, 10, 1), loaded)[^1];
        Assert.True(last is { Emotion: "sad", Method: "own", Trust: Trust.Verified });
        Assert.Equal(bytes, Trainer.Train(Trials, loaded.Options).Model.Serialize());
    }

    [Fact]
    public void ItsModelIsNotLoadedWithoutItOrWithAnother()
    {
        var bytes = Trained.Model.Serialize();

        var without = Assert.Throws<InvalidDataException>(() => EmotionModel.Deserialize(bytes));
        var another = Assert.Throws<InvalidDataException>(() =>
            EmotionModel.Deserialize(bytes, new OwnMethod("other"))
        );

        Assert.Contains("'own' is not a method", without.Message);
        Assert.Contains("trained with 'own', and the method given is 'other'", another.Message);
    }

    [Fact]
    public void BytesThatItLeavesUnreadAreNamed()
    {
        byte[] longer = [.. Trained.Model.Serialize(), 0, 0];

        var error = Assert.Throws<InvalidDataException>(() => EmotionModel.Deserialize(longer, Own));

        Assert.Contains("own left 2 bytes", error.Message);
    }

    [Fact]
    public void NothingIsRegisteredAndBuiltInMethodsStillWorkBesideIt()
    {
        var builtIn = Trainer.Train(Trials[..3], MethodOptions.For(Own) with { Method = "fractal" }).Model;

        Assert.Equal("fractal", EmotionModel.Deserialize(builtIn.Serialize(), Own).Method);
        Assert.Throws<InputException>(() => Trainer.CheckOptions(Montage.Epoc, new MethodOptions("own")));
        Trainer.CheckOptions(Montage.Epoc, MethodOptions.For(Own));
        Trainer.CheckOptions(Montage.Epoc, MethodOptions.For(new TangentKnnMethod()));
    }

    [Theory]
    [InlineData("tangent-knn", "name of a built-in method")]
    [InlineData("FFT-KNN", "name of a built-in method")]
    [InlineData("threshold", "name of a built-in method")]
    [InlineData("", "not a valid name")]
    [InlineData(null, "not a valid name")]
    [InlineData("my method", "not a valid name")]
    [InlineData(" own", "spaces around it")]
    public void ANameThatIsTakenOrNotValidIsRefused(string? name, string cause)
    {
        var method = new OwnMethod(name!);

        Assert.Contains(cause, Assert.Throws<InputException>(() => MethodOptions.For(method)).Message);
        Assert.Contains(cause, Assert.Throws<InputException>(() => EmotionModel.Deserialize([], method)).Message);
    }

    [Theory]
    [InlineData(1f, 1f, 1f)]
    [InlineData(2f, -1f, 0f)]
    [InlineData(1f, 0f, float.NaN)]
    [InlineData(1f)]
    public void ScoresThatAreNoSharesAreRefused(params float[] scores)
    {
        var options = MethodOptions.For(Own with { Classifier = new FixedScores(scores) });

        var training = Assert.Throws<InvalidOperationException>(() => Trainer.Train(Trials, options));
        var evaluation = Assert.Throws<InvalidOperationException>(() => Evaluator.Run(Trials, options, new()));

        Assert.Contains("summing to 1", training.Message);
        Assert.Equal(training.Message, evaluation.Message);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(17f)]
    public void ASharpnessThatCouldNotBeLoadedAgainIsRefused(float power)
    {
        var options = MethodOptions.For(Own with { Power = power });

        Assert.Contains(
            "at most 16",
            Assert.Throws<InvalidOperationException>(() => Trainer.Train(Trials, options)).Message
        );
    }

    /// <summary>Does a built-in method's work under another name, with a mistake where a test asks for one.</summary>
    private sealed record OwnMethod(string Name) : IMethod
    {
        public static IMethod Borrowed { get; } = new TangentKnnMethod();

        public IClassifier? Classifier { get; init; }

        public float Power { get; init; } = 1;

        public bool UsesIcaByDefault => false;

        public double HalfLifeSeconds => Borrowed.HalfLifeSeconds;

        public float Sharpness(int classCount) => Power;

        public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options) =>
            Borrowed.CreateExtractor(montage, options);

        public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
            Classifier ?? Borrowed.Fit(data, options, stop);

        public IClassifier ReadClassifier(BinaryReader reader) => Borrowed.ReadClassifier(reader);
    }

    private sealed class FixedScores(float[] given) : IClassifier, IScorer
    {
        public IScorer CreateScorer() => this;

        public void Write(BinaryWriter writer) { }

        public void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores) => given.CopyTo(scores);
    }
}
