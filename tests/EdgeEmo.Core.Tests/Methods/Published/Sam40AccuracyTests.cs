using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Tests.Evaluation;

namespace EdgeEmo.Core.Tests.Methods.Published;

public sealed class Sam40AccuracyTests(ITestOutputHelper output)
{
    /// <param name="method">A published method.</param>
    /// <param name="reference">What the Python reference scores.</param>
    /// <param name="documented">The figure in docs/accuracy.md.</param>
    [Theory]
    [InlineData("wavelet-svm", 0.461, 0.458)]
    [InlineData("hjorth-svm", 0.438, 0.447)]
    [InlineData("wavelet-lda", 0.433, 0.441)]
    [InlineData("fft-knn", 0.415, 0.410)]
    [InlineData("wavelet-knn", 0.359, 0.361)]
    public void TheLiveProtocolScoresAsDocumentedAndNearTheReference(string method, double reference, double documented)
    {
        var accuracy = Evaluator
            .Run(RealEeg.Trials("sam40"), new MethodOptions(method), new EvaluationOptions { HasControl = false })
            .Accuracy.Mean;

        output.WriteLine($"{method}: {accuracy:P1}");
        Assert.InRange(accuracy, reference - 0.03, 1);
        Assert.Equal(documented, accuracy, 0.01);
    }
}
