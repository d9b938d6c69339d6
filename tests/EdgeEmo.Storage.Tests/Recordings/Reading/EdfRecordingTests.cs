using EdgeEmo.Core.Sources;
using Signal = EdgeEmo.Storage.Tests.Recordings.Reading.HandMadeEdf.Signal;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

public sealed class EdfRecordingTests : IDisposable
{
    private static readonly double[] Sawtooth = [.. Enumerable.Range(0, 384).Select(sample => (sample % 100) - 50.0)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("uV", "1000", "")]
    [InlineData("\u00B5V", "1000", "")]
    [InlineData("mV", "1", "")]
    [InlineData("V", "0,001", "")]
    [InlineData("", "0.001", "taken as volts")]
    [InlineData("counts", "1000", "microvolts were assumed")]
    public void EveryUnitGivesMicrovolts(string unit, string limit, string warning)
    {
        var read = Read(new(new Signal("O1") { Unit = unit, Physical = ($"-{limit}", limit) }));

        Assert.Equal(Sawtooth, read.Channel("O1"), (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Contains(warning, read.Warnings);
        Assert.Equal(warning == "", read.Warnings == "");
    }

    [Theory]
    [InlineData("20160817", false, "")]
    [InlineData("", false, "EDF+C")]
    [InlineData("BIOSEMI", true, "24BIT")]
    public void AnOddVersionIsNoReasonToRefuse(string version, bool isBdf, string reserved) =>
        Assert.Equal(
            Sawtooth,
            Read(
                    new(new Signal("O1"))
                    {
                        Version = version,
                        IsBdf = isBdf,
                        Reserved = reserved,
                    }
                )
                .Channel("O1")
        );

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void ACounterThatSkipsIsNamed(int lostOfEachFour, bool isNamed)
    {
        var counter = new Signal("COUNTER") { Value = sample => (sample + (sample / 4 * lostOfEachFour)) % 128 };
        Assert.Equal(isNamed, Read(new(counter, new Signal("O1"))).Warnings.Contains("The counter skips about"));
    }

    [Fact]
    public void VoltsLabelledAsMicrovoltsAreQuestioned() =>
        Assert.Contains("far too small", Read(new(new Signal("O1") { Physical = ("-0.0005", "0.0005") })).Warnings);

    [Theory]
    [InlineData("EEG Fp1-REF|EEG T3-LE|Fc5.|CQ_AF3|EQ.AF3|ECG|O2-A1", "Fp1 T7 FC5 O2")]
    [InlineData("Fp1-Cz|F3-Cz", "Fp1 F3")]
    [InlineData("Fp1-F3|F3-C3", "")]
    [InlineData("C3|C4|C11|D1", "")]
    public void OnlyElectrodesBecomeChannels(string labels, string montage) =>
        Assert.Equal(
            montage,
            Read(new([.. labels.Split('|').Select(label => new Signal(label))])).Format.Montage.ToString()
        );

    [Fact]
    public void AnElectrodeAtAnotherRateIsLeftOutByName()
    {
        var read = Read(new(new Signal("Cz") { Samples = 64 }, new Signal("O1"), new Signal("O2")));

        Assert.Equal(Sawtooth, read.Channel("O2"));
        Assert.Contains("left out: 'Cz'", read.Warnings);
    }

    [Fact]
    public void ADiscontinuousFileKeepsItsGapsAndTheTimesOfItsMarkers()
    {
        string[] lists = ["+0.5\x14\x14\0", "+1.5\x14\x14\0+11\u00152\u0014début\u0014two\x14\0", "+10.75\x14\x14\0"];
        var trigger = new Signal("MARKER") { Value = sample => sample is 256 + 64 or 256 + 65 ? 7 : 0 };

        var read = Read(
            new(new Signal("O1"), trigger, HandMadeEdf.Annotations(record => lists[record])) { Reserved = "EDF+D" }
        );

        Assert.Equal([(256, 1056)], read.Gaps);
        Assert.Equal(Sawtooth, read.Channel("O1"));
        Assert.Equal([new Marker(10.5, "début", 2), new Marker(10.5, "two", 2), new Marker(10.75, "7")], read.Markers);
    }

    [Fact]
    public void BdfHasTwentyFourBitsAndTriggersInItsStatus()
    {
        var wide = new Signal("O1") { Digital = (-8000000, 8000000), Value = sample => ((sample % 100) - 50) * 8000 };
        var status = new Signal("Status") { Value = sample => 0x1C0000 | (sample < 128 ? 255 : 3) };

        var read = Read(new(wide, status) { IsBdf = true });

        Assert.Equal(("bdf", new Marker(1, "3")), (read.Layout, Assert.Single(read.Markers)));
        Assert.Equal(Sawtooth, read.Channel("O1"));
    }

    [Fact]
    public void AnEmotivProFileHasItsGapsInItsStampsAndItsMarkersInJson()
    {
        static Signal Plain(string label, Func<int, int> value) =>
            new(label)
            {
                Physical = ("0", "31200"),
                Digital = (0, 31200),
                Value = value,
            };
        static int Place(int sample) => sample < 200 ? sample : sample + 256;
        _folder.Write(
            "a.json",
            """
            {"Markers":[{
              "label":"eyes","value":1,"startDatetime":"2024-01-01T08:00:01+08:00","endDatetime":"2024-01-01T00:00:03Z"
            }]}
            """
        );
        var file = new HandMadeEdf(
            Plain("TIME_STAMP_s", sample => Place(sample) / 128),
            Plain("TIME_STAMP_ms", sample => Place(sample) % 128 * 1000 / 128),
            Plain("INTERPOLATED", sample => sample == 9 ? 1 : 0),
            Plain("AF3", _ => 4200),
            Plain("MarkerValueInt", sample => sample == 128 ? 1 : 0),
            Plain("CQ_Overall", _ => 100)
        );

        var read = Whole.Read((file with { Reserved = "2024-01-01T00:00:00.000000+00:00" }).Save(_folder, "a.md.edf"));

        Assert.Equal([(200, 256)], read.Gaps);
        Assert.Equal([new Marker(1, "eyes", 2)], read.Markers);
        Assert.Contains("filled in: 1.", read.Warnings);
    }

    [Theory]
    [InlineData("60", 0, 384, "cut short")]
    [InlineData("3", 1, 256, "cut short")]
    [InlineData("-1", 0, 384, "not closed properly")]
    [InlineData("1", 0, 384, "not closed properly")]
    [InlineData("3", 768, 0, "cut short")]
    public void AWrongCountOfRecordsIsReadAsFarAsTheFileGoes(string promised, int cutBytes, int samples, string warning)
    {
        File.WriteAllBytes(
            _folder.File("cut"),
            new HandMadeEdf(new Signal("O1")) { PromisedRecords = promised }.Bytes()[..^cutBytes]
        );

        var read = Whole.Read(_folder.File("cut"));

        Assert.Equal(Sawtooth[..samples], read.Channel("O1"));
        Assert.Contains(warning, read.Warnings);
    }

    [Theory]
    [InlineData(236, "99999999", "promises 25.6 GB")]
    [InlineData(252, "9999", "it needs 2560000 bytes")]
    [InlineData(256 + 216, "99999999", "promises records of 199999998 bytes")]
    [InlineData(244, "0", "length of a record")]
    [InlineData(244, "0.001", "128000 Hz")]
    [InlineData(256 + 128, "-1000", "'O1' maps")]
    public void AnImpossibleHeaderIsRefusedWithItsFault(int offset, string field, string fault)
    {
        var bytes = new HandMadeEdf(new Signal("O1")).Bytes();
        System.Text.Encoding.ASCII.GetBytes(field, bytes.AsSpan(offset));
        File.WriteAllBytes(_folder.File("bad"), bytes);

        Assert.Contains(fault, Whole.Refusal(_folder.File("bad")));
    }

    private Whole Read(HandMadeEdf file) => Whole.Read(file.Save(_folder));
}
