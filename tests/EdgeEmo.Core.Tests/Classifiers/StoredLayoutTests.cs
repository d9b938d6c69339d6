using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Methods.Published;

namespace EdgeEmo.Core.Tests.Classifiers;

/// <summary>
/// A sample of each released layout. Stored profiles depend on them, so add samples and never change one.
/// </summary>
public sealed class StoredLayoutTests
{
    // Each has two features and two classes, and tells (1, 9) from (9, 1). A number with a point is a float, and x
    // marks raw bytes.
    [Theory]
    [InlineData("wavelet-knn", "1 2 2  2 1  0 1  1. 9. 9. 1.")]
    [InlineData("fft-knn", "2 2 2  2 1  0 1  1. 9. 9. 1.")]
    [InlineData("fft-knn", "3 2 2  2 1  0 1  1.1 1.1  x6E92926E")]
    [InlineData("fft-knn", "7 2 2  2 1 2  2 1  0 1  9. 1.  1")]
    [InlineData("wavelet-lda", "4 2 2  2 0 1  5. 5.  -1. 1. 1. -1.  0. 0.")]
    [InlineData("fractal", "6 2 2  0 0 1  2 5.  1 0  2 0 1 0.")]
    [InlineData("hjorth-svm", "8 2 2  0  0. 0. 10. 10.  5 2 2  2 0 1  0 0.  -1. 1.  0.")]
    [InlineData("wavelet-svm", "8 2 2  1  0. 0. 10. 10.  5 2 2  2 0 1  2 1.  0.1 0.9 0.9 0.1  1. -1.  0.")]
    public void AStoredClassifierStillDecides(string method, string numbers)
    {
        var classifier = MethodCatalog.Find(method).ReadClassifier(Bytes(numbers));

        Assert.Equal(
            [0, 1],
            classifier.Decide(
                [
                    [1, 9],
                    [9, 1],
                ],
                2
            )
        );
        Assert.Equal(Bytes(numbers), classifier.Bytes());
    }

    [Fact]
    public void AStoredIcaMatrixStillApplies()
    {
        var window = new EegWindow(Eeg.MontageOf("AF3 AF4"));
        window.Sample(0).Fill(10);

        ArtefactFilter
            .Read(new BinaryReader(new MemoryStream(Bytes("1 2  1. -0.5 0. 1.  1 0 0"))), window.Montage)
            .Apply(window, window);

        Assert.Equal([10, 5], window.Sample(0).ToArray());
    }

    private static byte[] Bytes(string numbers) =>
        [.. numbers.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(BytesOf)];

    private static byte[] BytesOf(string number)
    {
        if (number.StartsWith('x'))
        {
            return Convert.FromHexString(number[1..]);
        }

        return number.Contains('.')
            ? BitConverter.GetBytes(float.Parse(number))
            : BitConverter.GetBytes(int.Parse(number));
    }
}
