using EdgeEmo.Core;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Tests.Recordings.Writing;

public sealed class EdfExportTests : IDisposable
{
    private static readonly Montage Occipital = new(["O1", "O2"]);

    private readonly TempFolder _folder = new();

    private string Output => _folder.File("out.edf");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1.95)]
    [InlineData(7.8)]
    public void EveryCountOfAHeadsetComesBackExactly(double countsPerMicrovolt)
    {
        var samples = Enumerable
            .Range(0, 65536)
            .Select(count => ((long)count, (float)(count / countsPerMicrovolt)))
            .ToList();

        Assert.Empty(Export(new StreamFormat(Occipital, 256) { CountsPerMicrovolt = countsPerMicrovolt }, samples));
        Assert.Equal(samples, ReadBack(Output, out _));
    }

    [Fact]
    public void ARealEdfFileComesBackExactly()
    {
        var path = Prerequisite.Data("data/eegmat/S01.edf");

        EdfExport.Write(() => RecordingFile.Open(path), Output);

        Assert.Equal(ReadBack(path, out _), ReadBack(Output, out _));
    }

    [Theory]
    [InlineData(128, 1)]
    [InlineData(250.5, 2)]
    [InlineData(500, 3)]
    public void GapsAndCrowdedMarkersKeepTheirPlaces(double rateHz, int seed)
    {
        var random = new Random(seed);
        var samples = new List<(long, float)>();
        var at = -1L;
        for (var i = 0; i < 3001; i++)
        {
            var followsGap = i > 0 && random.Next(10) == 0;
            at += followsGap ? random.Next(2, 300) : 1;
            samples.Add((at, random.Next(-500, 500)));
        }

        Marker[] markers =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(i => new Marker(1 + (i / 1024.0), $"=Reiz Nr. {i} für Zoë", i % 2 == 0 ? null : 0.5)),
        ];

        Export(new StreamFormat(Occipital, rateHz), samples, markers);

        var read = ReadBack(Output, out var readMarkers);
        Assert.Equal(samples.Select(sample => sample.Item1), read.Select(sample => sample.At));
        Assert.All(samples.Zip(read), pair => Assert.Equal(pair.First.Item2, pair.Second.Microvolts, tolerance: 0.01f));
        Assert.Equal(
            markers.Select(marker => marker with { AtSeconds = Math.Round(marker.AtSeconds, 5) }),
            readMarkers.Select(marker => marker with { AtSeconds = Math.Round(marker.AtSeconds, 5) })
        );
    }

    [Fact]
    public void AGapOfADayTakesNoRoom()
    {
        var samples = Enumerable.Range(0, 512).Select(i => (i + (i < 200 ? 0 : 86_400L * 128), (float)i)).ToList();

        Assert.Contains("EDF+D", Assert.Single(Export(new StreamFormat(Occipital, 128), samples)));
        Assert.InRange(new FileInfo(Output).Length, 1, 10_000);
        Assert.Equal(samples.Select(sample => sample.Item1), ReadBack(Output, out _).Select(sample => sample.At));
    }

    [Fact]
    public void AGlitchIsClippedAndReportedRatherThanCoarseningTheRest()
    {
        var samples = Enumerable
            .Range(0, 12_800)
            .Select(i => ((long)i, i == 99 ? 715_897 : 4200 + (i % 97 * 0.51f)))
            .ToList();

        Assert.Contains("2 values", Assert.Single(Export(new StreamFormat(Occipital, 128), samples)));
        Assert.All(samples.Zip(ReadBack(Output, out _)).Where(pair => pair.First.Item1 != 99), pair =>
            Assert.Equal(pair.First.Item2, pair.Second.Microvolts, 0.13f)
        );
    }

    [Fact]
    public void ARecordingWithoutSamplesIsRefused()
    {
        Assert.Throws<InputException>(() => Export(new StreamFormat(Occipital, 128), []));
        Assert.False(File.Exists(Output));
    }

    /// <summary>The first channel, with each sample's place.</summary>
    private static List<(long At, float Microvolts)> ReadBack(string path, out IReadOnlyList<Marker> markers)
    {
        using var recording = RecordingFile.Open(path);
        var channels = recording.Format.Montage.Count;
        var samples = new List<(long, float)>();
        var buffer = new float[100 * channels];
        var at = 0L;
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            at += block.LostBefore;
            samples.AddRange(
                Enumerable.Range(0, block.Samples).Select(sample => (at + sample, buffer[sample * channels]))
            );
            at += block.Samples;
        }

        markers = recording.Markers;
        return samples;
    }

    private IReadOnlyList<string> Export(StreamFormat format, List<(long, float)> samples, params Marker[] markers) =>
        EdfExport.Write(() => new Listed(format, samples, markers), Output);

    private sealed class Listed(StreamFormat format, List<(long At, float Microvolts)> samples, Marker[] markers)
        : IRecording
    {
        private int _next;

        public string Layout => "listed";

        public StreamFormat Format => format;

        public IReadOnlyList<Marker> Markers => markers;

        public IReadOnlyList<string> Warnings => [];

        public RecordingBlock Read(Span<float> microvolts)
        {
            if (_next == samples.Count)
            {
                return default;
            }

            microvolts[..2].Fill(samples[_next].Microvolts);
            var lostBefore = _next == 0 ? 0 : samples[_next].At - samples[_next - 1].At - 1;
            _next++;
            return new RecordingBlock(1, lostBefore);
        }

        public void Dispose() { }
    }
}
