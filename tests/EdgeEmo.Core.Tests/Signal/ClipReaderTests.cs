using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Tests.Signal;

public class ClipReaderTests
{
    [Fact]
    public void SpansAreCutToWholeSecondsInAnyOrderAndStopWithTheRecording()
    {
        var clips = ClipReader.Read(
            new Ramp(samples: 1350, gapAt: -1, gap: 0),
            [(8.5, 10.5), (0, 2.9), (7, null), (9, 30), (50, 60)]
        );
        Assert.Equal([2, 2, 3, 1, 0], clips.Select(clip => clip.Seconds));
        Assert.Equal(
            Enumerable.Range(1088, 256).SelectMany(sample => new float[] { sample, sample }),
            clips[0].Microvolts
        );
    }

    [Fact]
    public void ALongGapKeepsItsLengthAndReadsAsLost()
    {
        var clip = ClipReader.Read(new Ramp(samples: 256, gapAt: 128, gap: 200 * 128), [(0, null)])[0];
        Assert.Equal(
            (202, 200 * 128 * 2, 255),
            (clip.Seconds, clip.Microvolts.Count(float.IsNaN), clip.Microvolts[^1])
        );
    }

    [Fact]
    public void ASpanBeyondTheLimitIsRefused() =>
        Assert.Contains(
            "2 hours",
            Assert.Throws<InputException>(() => ClipReader.Read(new Ramp(256, 128, 1L << 40), [(0, null)])).Message
        );

    private sealed class Ramp(int samples, int gapAt, long gap) : IRecording
    {
        private int _next;

        public string Layout => "ramp";

        public StreamFormat Format { get; } = new(new Montage(["O1", "O2"]), 128);

        public IReadOnlyList<Marker> Markers => [];

        public IReadOnlyList<string> Warnings => [];

        public RecordingBlock Read(Span<float> microvolts)
        {
            microvolts[..2].Fill(_next);
            if (_next == samples)
            {
                return default;
            }

            var lostBefore = _next == gapAt ? gap : 0;
            _next++;
            return new RecordingBlock(1, lostBefore);
        }

        public void Dispose() { }
    }
}
