using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Methods.Published;

namespace EdgeEmo.Core.Tests.Cleaning;

/// <summary>Each filter is fitted on the first part of a recording and judged on the rest.</summary>
[Collection(Alone.Name)]
public sealed class ArtefactFilterTests(ITestOutputHelper output)
{
    private static readonly Band Slow = new("slow", 0.5, 8);

    [Theory]
    [InlineData("data/dasps/S01.edf")]
    [InlineData("data/dasps/S05.edf")]
    [InlineData("data/dasps/S09.edf")]
    [InlineData("data/sam40/S01-r1.edf")]
    [InlineData("data/sam40/S03-r2.edf")]
    [InlineData("data/gameemo/S05-calm.edf")]
    [InlineData("data/eegmat/S01.edf")]
    public void AddedBlinksGoAndOccipitalAlphaStays(string recording)
    {
        var clean = Eeg.Read(recording);
        var random = new Random(1);
        var blinks = Source(clean, Blinks(clean.Seconds, random), electrode =>
            Math.Exp(-2.5 * double.Hypot(0.6 * electrode.X, electrode.Y - 1))
        );
        var (training, heldOut) = Split(Sum(clean, blinks));

        var filter = ArtefactFilter.Fit(clean.Montage, [training.Windows()], default);

        var removed = 1 - (Power(Apply(filter, blinks), Slow) / Power(blinks, Slow));
        var alphaBefore = Power(Split(clean).HeldOut, Band.Alpha, "O1", "O2");
        var alphaChange = (Power(Apply(filter, heldOut), Band.Alpha, "O1", "O2") / alphaBefore) - 1;
        output.WriteLine($"{recording}: removed {removed:P1}, alpha {alphaChange:P1}. {filter.Note}");
        Assert.InRange(removed, 0.97, 1);
        Assert.InRange(alphaChange, -0.03, 0.03);
    }

    [Fact]
    public void RealBlinksGoAndOccipitalAlphaStays()
    {
        var shared = Eeg.Read("data/eye-state.csv");
        var raw = shared with { Microvolts = [.. shared.Microvolts] };
        var channels = raw.Montage.Count;
        foreach (var glitch in new[] { 898, 10386, 11509, 13179 })
        {
            Array.Copy(raw.Microvolts, (glitch - 1) * channels, raw.Microvolts, glitch * channels, channels);
        }

        var (training, heldOut) = Split(raw);

        var filter = ArtefactFilter.Fit(raw.Montage, [training.Windows()], default);

        // A second with a blink has several times the forehead's usual slow power.
        var before = Powers(heldOut, Slow, "AF3", "AF4");
        var after = Powers(Apply(filter, heldOut), Slow, "AF3", "AF4");
        var usual = before.Order().ElementAt(before.Length / 2);
        var blinks = Enumerable.Range(0, before.Length).Where(second => before[second] > 4 * usual).ToList();
        var removed = 1 - (blinks.Sum(second => after[second]) / blinks.Sum(second => before[second]));
        var alphaChange =
            (Power(Apply(filter, heldOut), Band.Alpha, "O1", "O2") / Power(heldOut, Band.Alpha, "O1", "O2")) - 1;
        output.WriteLine(
            $"{blinks.Count} seconds with blinks: removed {removed:P1}, alpha {alphaChange:P1}. {filter.Note}"
        );
        Assert.InRange(blinks.Count, 7, 9);
        Assert.InRange(removed, 0.92, 1);
        Assert.InRange(alphaChange, -0.01, 0.01);
    }

    [Fact]
    public void GlancesAndAMuscleAreRecognisedAndRemoved()
    {
        var random = new Random(1);
        var brain = Eeg.Rhythm(Montage.Epoc, 0, 90, seed: 1);
        var glances = Source(brain, Blinks(90, random), electrode => electrode.Y > 0.2 ? electrode.X : 0);
        double[] noise =
        [
            .. Enumerable
                .Range(0, (90 * EegWindow.RateHz) + 1)
                .Select(i => i / 256 % 4 == 0 ? 100 * random.NextDouble() : 50),
        ];
        var muscle = Source(brain, [.. noise.Zip(noise.Skip(1), (a, b) => b - a)], electrode =>
            Math.Exp(-3 * electrode.DistanceTo(Electrode.Named("T7")))
        );

        var filter = ArtefactFilter.Fit(Montage.Epoc, [Sum(Sum(brain, glances), muscle).Windows()], default);

        Assert.Equal("ICA removed these components: 0 of blinks, 1 of eye movement, 1 of muscle.", filter.Note);
        Assert.InRange(Power(Apply(filter, glances), Slow) / Power(glances, Slow), 0, 0.1);
        Assert.InRange(Power(Apply(filter, muscle), Band.Gamma) / Power(muscle, Band.Gamma), 0, 0.1);
    }

    [Theory]
    [InlineData("AF3 F7 F3 T7 O1 O2 T8 AF4", 60, "no artefact")]
    [InlineData("AF3 F7 F3 T7 O1 O2 T8 AF4", 1, "no artefact")]
    [InlineData("AF3 AF4", 60, "at least 4 electrodes")]
    public void WithNothingToRemoveTheSignalPassesUnchanged(string electrodes, int seconds, string note)
    {
        var clip = Eeg.Rhythm(Eeg.MontageOf(electrodes), 0, seconds, seed: 1);

        var filter = ArtefactFilter.Fit(clip.Montage, [clip.Windows()], default);

        Assert.Contains(note, filter.Note);
        Assert.Equal(clip.Microvolts, Apply(filter, clip).Microvolts);
    }

    [Fact]
    public void DeadAndDuplicatedChannelsDoNotStopIt()
    {
        var flat = new EegClip(Montage.Epoc, new float[60 * EegWindow.RateHz * 14]);
        var blinks = Source(flat, Blinks(60, new Random(1)), electrode => electrode.Y > 0.7 ? 1 : 0);

        Assert.Contains("no artefact", ArtefactFilter.Fit(Montage.Epoc, [flat.Windows()], default).Note);
        Assert.InRange(
            Power(Apply(ArtefactFilter.Fit(Montage.Epoc, [blinks.Windows()], default), blinks), Slow)
                / Power(blinks, Slow),
            0,
            0.01
        );
    }

    [Fact]
    public void AStoredFilterActsAlikeAllocatesNothingAndRefusesDamage()
    {
        var brain = Eeg.Rhythm(Montage.Epoc, 0, 40, seed: 1);
        var clip = Sum(brain, Source(brain, Blinks(40, new Random(1)), electrode => Math.Max(electrode.Y, 0)));
        var filter = ArtefactFilter.Fit(Montage.Epoc, [clip.Windows()], default);
        using var stream = new MemoryStream();
        filter.Write(new BinaryWriter(stream));
        var bytes = stream.ToArray();
        static ArtefactFilter Read(byte[] stored, Montage montage) =>
            ArtefactFilter.Read(new BinaryReader(new MemoryStream(stored)), montage);
        var input = clip.Windows().First();
        var cleaned = new EegWindow(Montage.Epoc);

        Assert.Contains("1 of blinks", Read(bytes, Montage.Epoc).Note);
        Assert.Equal(Apply(filter, clip).Microvolts, Apply(Read(bytes, Montage.Epoc), clip).Microvolts);
        Assert.Equal(0, Allocations.OnEveryThread(() => filter.Apply(input, cleaned)));
        Assert.Throws<InvalidDataException>(() => Read(bytes[..^1], Montage.Epoc));
        Assert.Throws<InvalidDataException>(() => Read(bytes, Eeg.MontageOf("O1 O2")));
    }

    /// <summary>Bumps of 200 to 300 microvolts at the eyes, 0.3 s long, about 18 a minute.</summary>
    private static double[] Blinks(int seconds, Random random)
    {
        const int Width = 40;
        var series = new double[seconds * EegWindow.RateHz];
        for (var start = 200; start < series.Length - Width; start += random.Next(200, 650))
        {
            var height = random.Next(200, 300);
            for (var i = 0; i < Width; i++)
            {
                series[start + i] = height * Math.Pow(Math.Sin(Math.PI * i / Width), 2);
            }
        }

        return series;
    }

    private static EegClip Source(EegClip like, double[] series, Func<Electrode, double> weightAt)
    {
        double[] weights = [.. like.Montage.Names.Select(Electrode.Named).Select(weightAt)];
        return like with
        {
            Microvolts = [.. series.SelectMany(value => weights.Select(weight => (float)(weight * value)))],
        };
    }

    private static EegClip Sum(EegClip first, EegClip second) =>
        first with
        {
            Microvolts = [.. first.Microvolts.Zip(second.Microvolts, (a, b) => a + b)],
        };

    private static (EegClip Training, EegClip HeldOut) Split(EegClip clip)
    {
        var cut = clip.Seconds * 6 / 10 * EegWindow.RateHz * clip.Montage.Count;
        return (clip with { Microvolts = clip.Microvolts[..cut] }, clip with { Microvolts = clip.Microvolts[cut..] });
    }

    private static EegClip Apply(ArtefactFilter filter, EegClip clip)
    {
        var microvolts = new List<float>();
        foreach (var window in clip.Windows())
        {
            filter.Apply(window, window);
            for (var i = 0; i < EegWindow.RateHz; i++)
            {
                microvolts.AddRange(window.Sample(i));
            }
        }

        return clip with
        {
            Microvolts = [.. microvolts],
        };
    }

    private static double Power(EegClip clip, Band band, params string[] electrodes) =>
        Powers(clip, band, electrodes).Sum();

    /// <summary>For each second, over the electrodes given, or all.</summary>
    private static double[] Powers(EegClip clip, Band band, params string[] electrodes)
    {
        var filter = new BandPass(band, clip.Montage);
        int[] channels = [.. (electrodes.Length > 0 ? electrodes : clip.Montage.Names).Select(clip.Montage.IndexOf)];
        var powers = new List<double>();
        foreach (var window in clip.Windows())
        {
            filter.Filter(window, window);
            double EnergyOf(int channel) =>
                Enumerable.Range(0, EegWindow.RateHz).Sum(i => Math.Pow(window.Sample(i)[channel], 2));
            powers.Add(channels.Sum(EnergyOf));
        }

        return [.. powers];
    }
}
