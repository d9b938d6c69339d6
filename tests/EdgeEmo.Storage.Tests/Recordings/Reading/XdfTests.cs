using EdgeEmo.Core;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

public sealed class XdfTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheMinimalExampleGivesItsValuesAndItsMarkersOnOneClock()
    {
        var read = Whole.Read(Example("minimal"), channels: "O1,O2,Cz");

        Assert.Equal(("xdf", 10.0, 9L), (read.Layout, read.Format.RateHz, read.Length));
        Assert.Equal([255, 22, 23, 24, 25, 22, 23, 24, 25], read.Channel("O2"));
        Assert.Equal([new Marker(0.2, "Hello"), new Marker(0.3, "World")], read.Markers.Skip(1).Take(2));
        Assert.Contains("--channels", Whole.Read(Example("minimal")).Warnings);
    }

    [Fact]
    public void TheExampleWithAResetClockKeepsEverySampleAndMarkerInOrder()
    {
        var read = Whole.Read(Example("clock_resets"), channels: "Fp1,Fp2,C3,C4,P7,P8,O1,O2");

        // By its stamps and offsets, it runs from 810.095 to 1383.092 on the recording computer.
        Assert.Equal(27815, read.Channel("O1").Length);
        Assert.Contains("by its time stamps 573 s", read.Warnings);
        Assert.Equal(273.9, read.Gaps.Max(gap => gap.Lost) / read.Format.RateHz, tolerance: 0.5);
        Assert.Equal(175, read.Markers.Count);
        Assert.Equal(2.833, read.Markers[0].AtSeconds, tolerance: 0.3);
        Assert.Equal(2.273, (read.Length / read.Format.RateHz) - read.Markers[^1].AtSeconds, tolerance: 0.3);
        Assert.DoesNotContain("go back", read.Warnings);
    }

    [Fact]
    public void EmptyStreamsArePassedOver()
    {
        var read = Whole.Read(Example("empty_streams"), channels: "Cz");

        Assert.Equal(Enumerable.Range(0, 10).Select(value => (double)value), read.Channel("Cz"));
        Assert.Equal("""{"state": 2}""", Assert.Single(read.Markers).Text);
    }

    [Fact]
    public void TheEegIsFoundAmongOtherStreamsWithItsUnitGapAndMarkers()
    {
        var read = Whole.Read(Store(Study().Bytes));

        Assert.Equal(("AF3 O1", 128.0), ($"{read.Format.Montage}", read.Format.RateHz));
        Assert.Equal([(1280, 256)], read.Gaps);
        Assert.Equal([0, 1000, 2000], read.Channel("AF3")[..3]);
        Assert.Equal([new Marker(2.5, "=Tür auf"), new Marker(15, "7")], read.Markers);
    }

    [Theory]
    [InlineData("int8")]
    [InlineData("int16")]
    [InlineData("int32")]
    [InlineData("int64")]
    [InlineData("double64")]
    public void EveryNumericFormatIsRead(string format)
    {
        var bytes =
            format == "double64"
                ? BitConverter.GetBytes(-5.0)
                : BitConverter.GetBytes(-5L)[..(int.Parse(format[3..]) / 8)];
        var file = new MadeUpXdf()
            .Header(1, "EEG", format, 128, "Cz")
            .Samples(1, 9, 2, (writer, _) => writer.Write(bytes));

        Assert.Equal([-5, -5], Whole.Read(Store(file.Bytes)).Channel("Cz"));
    }

    [Fact]
    public void AFileThatIsCutAnywhereGivesWhatItHoldsOrARefusal()
    {
        var bytes = Study().Bytes;
        var whole = Whole.Read(Store(bytes)).Microvolts;
        var readCount = 0;
        for (var length = 4; length < bytes.Length; length += length < 1600 ? 7 : 499)
        {
            try
            {
                var read = Whole.Read(Store(bytes[..length]));
                Assert.Equal(whole.Take(read.Microvolts.Count), read.Microvolts);
                Assert.Contains("cut short", read.Warnings);
                readCount++;
            }
            catch (InputException) when (length < 1600)
            {
                // It ends before the first sample.
            }
        }

        Assert.InRange(readCount, 50, int.MaxValue);
    }

    [Fact]
    public void AHeaderWithADoctypeIsLeftOutAndAFileWithNoEegSaysWhatItHas()
    {
        var file = new MadeUpXdf()
            .Xml(1, """<!DOCTYPE info [<!ENTITY a "EEG">]><info><type>&a;</type></info>""")
            .Header(2, "Markers", "string", 0, "text")
            .Marker(2, 1, "alone");

        Assert.Contains("no samples at a regular rate (its streams: 'Markers 2')", Whole.Refusal(Store(file.Bytes)));
    }

    private static string Example(string name) => Prerequisite.Data($"formats/xdf/{name}.xdf");

    /// <summary>Three computers with clocks of their own. The EEG starts at 1100 on the recording one.</summary>
    private static MadeUpXdf Study()
    {
        static void WriteEeg(BinaryWriter writer, int sample)
        {
            writer.Write(1e9f);
            writer.Write((float)sample);
            writer.Write(-1f);
        }

        return new MadeUpXdf()
            .Header(1, "Quality", "int8", 2, "AF3 O1 O2")
            .Header(2, "EEG", "float32", 128, "Timestamp AF3 O1", unit: "millivolts")
            .Header(3, "Markers", "string", 0, "text")
            .Header(4, "Markers", "int32", 0, "code")
            .Samples(2, stamp: 100, 1280, WriteEeg)
            .Samples(1, stamp: 100, 1, (writer, _) => writer.Write([4, 4, 4]))
            .Marker(3, stamp: 52.5, "=Tür auf")
            .Offset(2, atSeconds: 105, 1000)
            .Offset(3, atSeconds: 55, 1050)
            .Samples(4, stamp: 1115, 1, (writer, _) => writer.Write(7))
            .Samples(2, stamp: 112, 1280, WriteEeg);
    }

    private string Store(byte[] bytes)
    {
        var path = _folder.File("made.xdf");
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
