using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Protocol;

namespace EdgeEmo.Devices.Tests.Emotiv;

public class ReportDecoderTests
{
    [Theory]
    [InlineData("44004354421041424400434842004150", false, 0, "EPOC", false)]
    [InlineData("44004348440043544210414242004150", false, 0, "EPOC", true)]
    [InlineData("44004348420041544410434242004150", false, 0, "EPOC", true)]
    [InlineData("440043154200410c4200434444004358", false, 0, "EPOC+", true)]
    [InlineData("430044444300440c4100421541004258", false, 0, "Insight", true)]
    [InlineData("44434342424243414441434341414344", true, 0, "EPOC+", false)]
    [InlineData("43444344424142414142414244434443", true, 0, "EPOC+", true)]
    [InlineData("44434141434443414441424344434342", true, 0x55, "EPOC X", false)]
    public void FindsEveryKeyAndLosesNoSampleMeanwhile(
        string key,
        bool isWide,
        byte mask,
        string model,
        bool isExperimental
    )
    {
        var headset = new Headset(key, isWide, mask);
        var sink = Decode(headset.Reports(3, 300));
        Assert.Equal(
            (model, isExperimental, 128.0),
            (sink.Last.Model, sink.Last.IsExperimental, Assert.Single(sink.Formats).RateHz)
        );
        Assert.Equal(Enumerable.Range(3, 300), headset.Numbers(sink));
        Assert.Equal(ContactGrade.Good, sink.Last.Contact[0]);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    public void TakesTheRateFromTheCounterWhereverItStarts(int rateHz)
    {
        var headset = Headset.NewEpocX with { Cycle = rateHz };
        foreach (var first in new[] { 0, 1, 100, 126, 127, 128, 250, 255 })
        {
            // The feature report says 256 Hz in both cases.
            var sink = Decode(headset.Reports(first, 300), Headset.FeatureHex);
            Assert.Equal(rateHz, Assert.Single(sink.Formats).RateHz);
            Assert.Equal(Enumerable.Range(first, 300), headset.Numbers(sink));
        }
    }

    [Fact]
    public void AnEpocXSetTo14BitsHasTheSameMicrovolts() =>
        Assert.Equal(
            4201,
            Decode((Headset.NewEpocX with { Level = 8190 }).Reports(0, 200), Headset.FeatureHex).Samples[0][0],
            tolerance: 0.1
        );

    [Theory]
    [InlineData(null, "203006ff0910e50201ce2b0180000e0010", "AF3 T7 Pz T8 AF4")]
    [InlineData(true, null, "AF3 T7 Pz T8 AF4")]
    [InlineData(false, "203006ff0910e50201ce2b0180000e0010", "AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4")]
    public void TheFirmwareOrTheUserTellsAnInsight(bool? isInsight, string? feature, string montage)
    {
        var sink = Decode(Headset.EpocPlus14Bit.Reports(0, 200), feature, isInsight);
        Assert.Equal(montage, sink.Formats[0].Montage.ToString());
        var places = sink.Samples[0].Select(value => (int)Math.Round(value * 1.95) - 8000);
        Assert.Equal(isInsight == false ? [2, 3, 0, 1, 4, 5, 6, 7, 8, 9, 12, 13, 10, 11] : [2, 4, 6, 9, 11], places);
    }

    [Fact]
    public void AFlexIsNotReadAsAnEpoc()
    {
        var sink = Decode((Headset.EpocPlus14Bit with { Cycle = 128 }).Reports(0, 600));
        Assert.Empty(sink.Samples);
        Assert.Contains("Flex", Assert.Single(sink.Statuses).Message);
    }

    [Fact]
    public void NoiseGivesNothingButOneMessage()
    {
        var sink = Decode(Headset.Noise(5000));
        Assert.Empty(sink.Formats);
        Assert.Equal(Connection.UnknownKey, Assert.Single(sink.Statuses).Connection);
    }

    [Fact]
    public void ProvesTheKeyAfreshWhenTheCountersStopMakingSense()
    {
        var other = Headset.EpocPlus with { Cycle = 256 };
        var sink = Decode([.. Headset.Epoc.Reports(0, 200), .. Headset.Noise(2000), .. other.Reports(0, 300)]);
        Assert.Equal([Connection.Streaming, Connection.UnknownKey, Connection.Streaming], sink.Connections);
        Assert.Equal([128, 256], sink.Formats.Select(format => format.RateHz));
        Assert.Equal(500, sink.Samples.Count);
    }

    [Theory]
    [InlineData(128, 256)]
    [InlineData(256, 128)]
    public void NoticesAChangeOfRate(int before, int after)
    {
        var sink = Decode([
            .. (Headset.EpocPlus with { Cycle = before }).Reports(0, 512),
            .. (Headset.EpocPlus with { Cycle = after }).Reports(512, 512),
        ]);
        Assert.Equal([before, after], sink.Formats.Select(format => (int)format.RateHz));
        Assert.Equal(Enumerable.Range(0, 1024), Headset.EpocPlus.Numbers(sink));
    }

    [Fact]
    public void DropsStaleRepeatedAndJunkReportsAndCountsTheLost()
    {
        var headset = Headset.Epoc;
        var sink = Decode([
            headset.Report(90),
            .. headset.Reports(0, 50),
            headset.Report(49),
            .. Headset.Noise(2),
            .. headset.Reports(50, 70),
            headset.Report(122),
            .. headset.Reports(135, 20),
        ]);
        Assert.Equal([.. Enumerable.Range(0, 120), 122, .. Enumerable.Range(135, 20)], headset.Numbers(sink));
        Assert.Equal([(120, 2), (121, 12)], sink.Gaps);
        Assert.Equal((14, 1), (sink.Last.LostSamples, sink.Last.RepeatedReports));
    }

    [Fact]
    public void ADongleStuckOnOneReportIsNotStreaming() =>
        Assert.Equal(
            Connection.UnknownKey,
            Decode([
                .. Headset.Epoc.Reports(0, 50),
                .. Enumerable.Repeat(Headset.Epoc.Report(49), 1100),
            ]).Last.Connection
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EverySampleKeepsItsTimeWhateverIsLostOrRepeated(bool isWide)
    {
        var headset = isWide ? Headset.EpocPlus with { Cycle = 256 } : Headset.Epoc;
        var reports = headset.Reports(0, 1000).ToArray();
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            int Copies() =>
                random.Next(20) switch
                {
                    0 or 1 => 0,
                    2 => 2,
                    _ => 1,
                };
            var arriving = reports.SelectMany(report => Enumerable.Repeat(report, Copies())).ToList();
            var sink = Decode(arriving);
            var numbers = headset.Numbers(sink).ToList();
            Assert.Equal(
                numbers.Select(
                    (_, i) => numbers[0] + i + (int)sink.Gaps.Where(gap => gap.BeforeSample <= i).Sum(gap => gap.Lost)
                ),
                numbers
            );
            Assert.InRange(numbers.Count, 0.98 * arriving.Distinct().Count(), 1000);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DamagedReportsCostLittleMoreThanThemselves(bool isWide)
    {
        var reports = (isWide ? Headset.EpocPlus : Headset.Epoc).Reports(0, 600).ToArray();
        for (var seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            var damaged = Array.ConvertAll(reports, report => report.ToArray());
            for (var hit = 0; hit < 20; hit++)
            {
                damaged[random.Next(damaged.Length)][random.Next(32)] ^= (byte)(1 << random.Next(8));
            }

            var sink = Decode(damaged);
            Assert.Equal(128, Assert.Single(sink.Formats).RateHz);
            Assert.InRange(sink.Samples.Count, 570, 600);
            Assert.InRange(sink.Last.ReceivedSamples + sink.Last.LostSamples, 590, 600);
        }
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("00", "")]
    [InlineData("0000", "0000000000000000000000000000")]
    public void TheFeatureReportIsFoundBehindAnyLibrarysZeros(string before, string after) =>
        Assert.Equal(
            new FeatureReport(0x0740, 0xE50201CE, 256),
            FeatureReport.Parse(Convert.FromHexString(before + Headset.FeatureHex + after))
        );

    [Theory]
    [InlineData("")]
    [InlineData("0021ff1fff1e00")]
    [InlineData("203006ff00000000000000000000000000")]
    public void AFeatureReportWithoutAHeadsetIsNone(string hex) =>
        Assert.Null(FeatureReport.Parse(Convert.FromHexString(hex)));

    private static KeepingSink Decode(IEnumerable<byte[]> reports, string? featureHex = null, bool? isInsight = null)
    {
        var sink = new KeepingSink();
        var decoder = new ReportDecoder(sink, new StatusReporter(sink), isInsight);
        decoder.UseKeys(
            ReportKey.FromSerial(Headset.Serial),
            FeatureReport.Parse(Convert.FromHexString(featureHex ?? ""))
        );
        foreach (var bytes in reports)
        {
            Assert.True(Report.TryFrom(bytes, out var report));
            decoder.Add(report);
        }

        decoder.Finish();
        return sink;
    }
}
