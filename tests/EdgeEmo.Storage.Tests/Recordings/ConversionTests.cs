using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Writing;
using EdgeEmo.Storage.Tests.Recordings.Reading;

namespace EdgeEmo.Storage.Tests.Recordings;

public sealed class ConversionTests : IDisposable
{
    private static readonly Marker[] Markers =
    [
        new(0, "0"),
        new(0.5, "=SUM(A1)", 1.5),
        new(0.5, "a, \"b\"\nc"),
        new(1, "again"),
        new(1 + (1 / 128.0), "again"),
        new(2.5, "in the gap"),
        new(3.25, "радость"),
        new(3.5, "1.0"),
        new(3.75, "NA"),
        new(9, "after the end"),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("edf", 7.8)]
    [InlineData("edf", 1.95)]
    [InlineData("csv", 7.8)]
    public void AHeadsetsValuesGapsAndMarkersReadBackExactly(string extension, double countsPerMicrovolt)
    {
        var random = new Random(1);
        var counts = Enumerable.Range(0, 500 * 14).Select(i => i < 2 ? i * ushort.MaxValue : random.Next(1 << 16));
        float[] microvolts = [.. counts.Select(count => (float)(count / countsPerMicrovolt))];
        var format = new StreamFormat(Montage.Epoc, 128) { CountsPerMicrovolt = countsPerMicrovolt };
        IRecording Open() => new Held(format, microvolts);
        var path = _folder.File($"out.{extension}");

        _ = extension == "edf" ? EdfExport.Write(Open, path) : CsvExport.Write(Open, path);
        var read = Whole.Read(path);

        Assert.Equal(microvolts, read.Microvolts);
        Assert.Equal((Montage.Epoc, 128), (read.Format.Montage, read.Format.RateHz));
        Assert.Equal(extension == "edf" ? countsPerMicrovolt : null, read.Format.CountsPerMicrovolt);
        Assert.Equal([(300, 77)], read.Gaps);
        Assert.Equal(
            Markers.Select(marker => marker with { Text = Words(marker) }),
            read.Markers.Select(marker => marker with { Text = Words(marker) })
        );
    }

    [Fact]
    public void AMarkerInCsvIsNoFormula()
    {
        CsvExport.Write(
            () => new Held(new StreamFormat(Montage.Epoc, 128), new float[500 * 14]),
            _folder.File("out.csv")
        );

        Assert.Contains(",'=SUM(A1),1.5\n", File.ReadAllText(_folder.File("out.csv")));
    }

    // An EDF annotation may not hold every control character.
    private static string Words(Marker marker) => marker.Text.Replace('\n', ' ');

    private sealed class Held(StreamFormat format, float[] microvolts) : IRecording
    {
        private int _sample;

        public string Layout => "held";

        public StreamFormat Format => format;

        public IReadOnlyList<Marker> Markers => ConversionTests.Markers;

        public IReadOnlyList<string> Warnings => [];

        public RecordingBlock Read(Span<float> buffer)
        {
            if (_sample * 14 == microvolts.Length)
            {
                return default;
            }

            microvolts.AsSpan(_sample * 14, 14).CopyTo(buffer);
            var lostBefore = _sample == 300 ? 77 : 0;
            _sample++;
            return new RecordingBlock(1, lostBefore);
        }

        public void Dispose() { }
    }
}
