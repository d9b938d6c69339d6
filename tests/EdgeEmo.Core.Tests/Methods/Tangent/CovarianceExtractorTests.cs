using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

public sealed class CovarianceExtractorTests
{
    [Theory]
    [InlineData("O1 O2", null)]
    [InlineData("AF3 AF4 T7 T8 Pz", "delta theta alpha beta gamma")]
    [InlineData("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2", "alpha")]
    public void EveryNamedFeatureIsTheCovarianceOfThePlainBandPass(string electrodes, string? bandNames)
    {
        var montage = new Montage(electrodes.Split(' '));
        var bands = SubBands.Covering(bandNames?.Split(' '));
        var extractor = new CovarianceExtractor(montage, bands);
        var windows = new Wearer(montage, seed: 1).Seconds(label: 0).Take(20).ToArray();
        var features = new float[extractor.Count];
        var sums = new Dictionary<string, double>();
        foreach (var window in windows)
        {
            extractor.Extract(window, features);
            for (var i = 0; i < features.Length; i++)
            {
                sums[extractor.NameOf(i)] = sums.GetValueOrDefault(extractor.NameOf(i)) + features[i];
            }
        }

        Assert.Equal(bands.Count * montage.Count * (montage.Count + 1) / 2, sums.Count);
        foreach (var band in bands)
        {
            var filter = new BandPass(band, montage);
            var passed = new EegWindow(montage);
            var expected = new double[montage.Count, montage.Count];
            var pairs = (
                from i in Enumerable.Range(0, montage.Count)
                from j in Enumerable.Range(i, montage.Count - i)
                select (i, j)
            ).ToArray();
            foreach (var window in windows)
            {
                filter.Filter(window, passed);
                foreach (var (i, j) in pairs)
                {
                    expected[i, j] += Enumerable.Range(0, 128).Average(n => passed.Sample(n)[i] * passed.Sample(n)[j]);
                }
            }

            foreach (var (i, j) in pairs)
            {
                var name =
                    i == j
                        ? $"{montage.Names[i]}_{band.Name}_power"
                        : $"{montage.Names[i]}_{montage.Names[j]}_{band.Name}_covariance";

                // The slow bands are averaged over every second or fourth sample, which is close but not exact.
                Assert.Equal(expected[i, j], sums[name], 0.02 * Math.Sqrt(expected[i, i] * expected[j, j]));
            }
        }
    }

    [Fact]
    public void AResetForgetsEverythingAndWaitsOneSecond()
    {
        var extractor = new CovarianceExtractor(Montage.Epoc, SubBands.Default);
        var windows = new Wearer(Montage.Epoc, seed: 2).Seconds(label: 0).Take(2).ToArray();
        float[] Run()
        {
            var features = new float[extractor.Count];
            Assert.False(extractor.Extract(windows[0], features));
            Assert.True(extractor.Extract(windows[1], features));
            return features;
        }

        var first = Run();
        extractor.Reset();
        Assert.Equal(first, Run());
    }

    [Fact]
    public void ChosenBandsAreCoveredExactly()
    {
        var bands = SubBands.Covering(["Beta", "theta", "beta"]);
        Assert.Equal(["4-6Hz", "6-8Hz", "13-21.5Hz", "21.5-30Hz"], bands.Select(band => band.Name));
    }
}
