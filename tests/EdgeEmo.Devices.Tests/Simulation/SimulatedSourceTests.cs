using System.Numerics;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Simulation;
using EdgeEmo.Devices.Tests.Emotiv;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Devices.Tests.Simulation;

public class SimulatedSourceTests
{
    [Fact]
    public void ASeedGivesOneStreamWithShortDropouts()
    {
        var sink = Wear(seed: 3, seconds: 100);
        Assert.Equal(sink.Samples, Wear(seed: 3, seconds: 100).Samples);
        Assert.NotEqual(sink.Samples[50], Wear(seed: 4, seconds: 1).Samples[50]);
        Assert.InRange(sink.Gaps.Count, 2, 7);
        Assert.All(sink.Gaps, gap => Assert.InRange(gap.Lost, 1, 6));
        Assert.Equal(
            ("Simulated EPOC", 93, ContactGrade.Good),
            (sink.Last.Model, sink.Last.BatteryPercent, sink.Last.Contact[13])
        );
    }

    [Fact]
    public void AtRestItLooksLikeEeg()
    {
        var sink = Wear(seed: 1, seconds: 60, source => source.Cue(null, isCalibrating: true));
        Assert.InRange(Channel(sink, "T7").StandardDeviation(), 8, 30);
        Assert.InRange(Power(sink, "T7", 1, 4) / Power(sink, "T7", 44, 50), 10, 200);
        Assert.True(Power(sink, "O1", 9, 12) > 2 * Power(sink, "O1", 5, 8), "an alpha peak at the back");
        Assert.InRange(Correlation.Pearson(Channel(sink, "F7"), Channel(sink, "FC5")), 0.6, 0.98);
        Assert.InRange(Correlation.Pearson(Channel(sink, "F7"), Channel(sink, "P8")), -0.1, 0.4);
        Assert.True(
            Channel(sink, "AF3").Skewness() > 1 && Math.Abs(Channel(sink, "O1").Skewness()) < 0.4,
            "blinks at the front alone"
        );
    }

    [Fact]
    public void AlphaFallsWithArousal()
    {
        double Alpha(string label) =>
            Power(Wear(seed: 1, seconds: 20, source => source.Cue(label, isCalibrating: true)), "O2", 8, 13);
        Assert.True(Alpha("calm") > 1.5 * Alpha("neutral") && Alpha("neutral") > 1.5 * Alpha("excited"));
    }

    [Fact]
    public void AnyWordHasAPatternOfItsOwnWhateverTheSeed()
    {
        double[] Pattern(int seed, string label)
        {
            var sink = Wear(seed, seconds: 20, source => source.Cue(label, isCalibrating: true));
            return
            [
                .. Montage
                    .Epoc.Names.SelectMany(name => new[] { Power(sink, name, 16, 26), Power(sink, name, 32, 42) })
                    .Select(power => Math.Log(power)),
            ];
        }

        var tea = Pattern(1, "お茶");
        var teaAgain = Pattern(2, "お茶");
        var other = Pattern(1, "coffee");
        Assert.True(
            MathNet.Numerics.Distance.Euclidean(tea, other) > 3 * MathNet.Numerics.Distance.Euclidean(tea, teaAgain)
        );
    }

    [Fact]
    public void AfterACalibrationItDriftsThroughThatCalibrationsMoods()
    {
        var source = new SimulatedSource(seed: 1);
        source.Cue("old", isCalibrating: true);
        source.Cue(null, isCalibrating: false);
        source.Cue("up", isCalibrating: true);
        source.Cue(null, isCalibrating: true);
        source.Cue("down", isCalibrating: true);
        source.Cue(null, isCalibrating: false);

        var moods = new List<string?>();
        Wear(source, seconds: 40, () => moods.Add(source.Mood));
        Assert.Equal(["up", "down", "up"], moods.Where((mood, i) => i == 0 || mood != moods[i - 1]));
    }

    private static KeepingSink Wear(int seed, int seconds, Action<SimulatedSource>? cue = null)
    {
        var source = new SimulatedSource(seed);
        cue?.Invoke(source);
        return Wear(source, seconds);
    }

    private static KeepingSink Wear(SimulatedSource source, int seconds, Action? afterSample = null)
    {
        using var stop = new CancellationTokenSource();
        var sink = new KeepingSink();
        sink.AfterSample = () =>
        {
            afterSample?.Invoke();
            if (sink.Samples.Count >= seconds * 128)
            {
                stop.Cancel();
            }
        };
        source.Run(sink, stop.Token);
        return sink;
    }

    private static double[] Channel(KeepingSink sink, string name) =>
        [.. sink.Samples.Select(sample => (double)sample[Montage.Epoc.IndexOf(name)])];

    private static double Power(KeepingSink sink, string name, int fromHz, int toHz) =>
        Channel(sink, name)
            .Chunk(128)
            .Where(second => second.Length == 128)
            .Average(second =>
            {
                var spectrum = Array.ConvertAll(second, value => new Complex(value, 0));
                Fourier.Forward(spectrum);
                return spectrum[fromHz..toHz].Average(bin => bin.Magnitude * bin.Magnitude);
            });
}
