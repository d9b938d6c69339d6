using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Tests.Methods.Published;

public sealed class Sam40AccuracyTests(ITestOutputHelper output)
{
    private static readonly Lazy<IReadOnlyList<Trial>> Trials = new(() => Eeg.Sam40());

    [Theory]
    [InlineData("wavelet-svm", 0.461)]
    [InlineData("hjorth-svm", 0.438)]
    [InlineData("wavelet-lda", 0.433)]
    [InlineData("fft-knn", 0.415)]
    [InlineData("wavelet-knn", 0.359)]
    public void TheLiveProtocolScoresAtMostThreePointsBelowTheReference(string method, double reference)
    {
        var accuracy = Evaluator
            .Run(Trials.Value, new MethodOptions(method), new EvaluationOptions { HasControl = false })
            .Accuracy.Mean;

        output.WriteLine($"{method}: {accuracy:P1}");
        Assert.InRange(accuracy, reference - 0.03, 1);
    }
}
