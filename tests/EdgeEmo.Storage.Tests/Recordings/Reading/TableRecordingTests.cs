using System.Text;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

public sealed class TableRecordingTests : IDisposable
{
    private const int Samples = 300;

    private static readonly double[] Wave = [.. Enumerable.Range(0, Samples).Select(Value)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("O1,O2\n", "{0},{0}\n")]
    [InlineData("o1;o2\r\n", "{1};{1}\r\n")]
    [InlineData("Study 7, day 2\nreference,Cz\n\n EEG O1 \t\"EEG O2\"\n", "{1}\t{1}\n\n")]
    [InlineData("  O1 O2\n", "{0}  {0}\n")]
    [InlineData("\"O1\",\"O2\"\n", "\"{2}\",\"{1}\",\"{1}\"\n")]
    [InlineData(",note,O1 (\u00B5V),O2 [uV],\n", "{2},a b,{0},{0},\n")]
    [InlineData("O1 (mV),O2_mV\n", "{3},{3}\n")]
    [InlineData("O1,O2\nmV,mV\n", "{3},{3}\n")]
    public void ATableGivesTheSameValuesHoweverItWasSaved(string header, string row)
    {
        var text =
            header + Rows(i => string.Format(row, Value(i), $"{Value(i)}".Replace('.', ','), i + 1, Value(i) / 1000));
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 })
        {
            File.WriteAllText(_folder.File("t"), text, encoding);

            var read = Whole.Read(_folder.File("t"), rateHz: 128);

            Assert.Equal(("O1 O2", ""), (read.Format.Montage.ToString(), read.Warnings));
            Assert.Equal(Wave, read.Channel("O2"));
        }
    }

    [Theory]
    [InlineData(1e-6, "taken as volts")]
    [InlineData(1e-3, "taken as millivolts")]
    public void ValuesTooSmallForMicrovoltsAreConvertedWithAWarning(double factor, string warning)
    {
        var read = Read("O1,O2\n" + Rows(i => $"{Value(i) * factor},{Value(i) * factor}\n"));

        Assert.Equal(Wave, read.Channel("O1"));
        Assert.Contains(warning, read.Warnings);
    }

    [Fact]
    public void AFlatLineAtTheHeadsetsOffsetIsNotTakenForMillivolts() =>
        Assert.Equal(4200, Read("O1,O2\n" + Rows(i => $"{4200 + (i % 2 * 0.1)},4200\n")).Channel("O1")[0]);

    [Theory]
    [InlineData("4200,#DIV/0!", "line 102 has '#DIV/0!' for 'O2'")]
    [InlineData("NaN,NaN", "line 102 has 'NaN' for 'O1'")]
    [InlineData("4200", "line 102 has '' for 'O2'")]
    [InlineData("4200,424200,4200", "line 102 has 3 cells")]
    public void ADamagedRowIsAGapAndIsNamed(string damaged, string warning)
    {
        var read = Read("O1,O2\n" + Rows(i => i == 100 ? $"{damaged}\n" : $"{Value(i)},{Value(i)}\n"));

        Assert.Equal([(100, 1)], read.Gaps);
        Assert.Equal(Samples, read.Length);
        Assert.Contains(warning, read.Warnings);
    }

    [Theory]
    [InlineData("4200.5,42", Samples, true)]
    [InlineData("4200.5,", Samples, true)]
    [InlineData("42", Samples, true)]
    [InlineData("4200.5,4201.5", Samples + 1, false)]
    public void ALastRowThatWasCutIsNotTakenForASample(string last, int samples, bool isCut)
    {
        var read = Read($"O1,O2\n{Rows(i => $"{Value(i)},{Value(i)}\n")}{last}");

        Assert.Equal((samples, isCut), (read.Length, read.Warnings.Contains("cut short")));
    }

    [Fact]
    public void AHeaderThatPromisesMoreSamplesIsQuestioned() =>
        Assert.Contains(
            "promises 9000 samples",
            Read(
                "title:a, sampling rate:eeg_128;mot_64, samples:9000\nEEG.O1,EEG.O2\n" + Rows(i => $"{Value(i)},1\n")
            ).Warnings
        );

    [Fact]
    public void DamagedRowsAtTheStartShiftNothing() =>
        Assert.Equal([(0, 20)], Read("O1,O2\n" + Rows(i => i < 20 ? "NaN,NaN\n" : $"{Value(i)},1\n")).Gaps);

    [Fact]
    public void ATableWhoseRowsAreMostlyUnreadableIsRefused() =>
        Assert.Contains(
            "line 3 has '(13.5)'",
            Whole.Refusal(_folder.Write("t", "O1,O2\n" + Rows(i => i % 4 == 0 ? "1,2\n" : "(13.5),2\n")))
        );

    [Fact]
    public void DecimalCommasInACommaTableAreRefused() =>
        Assert.Contains(
            "both the cells and the decimals",
            Whole.Refusal(_folder.Write("t", "O1,O2\n" + Rows(_ => "4200,5,4100,5\n")))
        );

    [Theory]
    [InlineData("", "_,O1,O2", "O1 O2")]
    [InlineData("time,ch1,ch2\n", "O1,O2", "O1 O2")]
    [InlineData("time,O1,O2\n", "o2", "O2")]
    [InlineData("time,O1,O2\n", "_,_,_,O2,O1", "O1 O2")]
    public void TheUserCanNameOrChooseColumns(string header, string channels, string montage)
    {
        var read = Whole.Read(
            _folder.Write("t", header + Rows(i => $"{i / 256.0},1,{Value(i)}\n")),
            header == "" ? 256 : null,
            channels
        );

        Assert.Equal((montage, 256, ""), (read.Format.Montage.ToString(), read.Format.RateHz, read.Warnings));
        Assert.Equal(Wave, read.Channel("O2"));
    }

    [Fact]
    public void RenamingAFilesOwnElectrodesIsQuestioned() =>
        Assert.Contains(
            "other names",
            Whole.Read(_folder.Write("t", "F3,F4\n" + Rows(i => $"{Value(i)},1\n")), channels: "O1,O2").Warnings
        );

    [Fact]
    public void TooFewNamesAreNotGuessedAt() =>
        Assert.Contains("has 3 columns", Whole.Refusal(_folder.Write("t", Rows(i => $"{i},1,2\n")), channels: "O1,O2"));

    [Fact]
    public void FourteenColumnsThatStartWithAClockAreNotAnEpocs() =>
        Assert.Contains(
            "--channels",
            Whole.Refusal(_folder.Write("t", Rows(i => $"{i}{string.Concat(Enumerable.Repeat($" {Value(i)}", 13))}\n")))
        );

    [Theory]
    [InlineData("{0},16,{1},200,3\n{0},32,{1}\n")]
    [InlineData("{0},{1}\n")]
    public void CyKitsRowsAreReadAsTheyAreNotAsTheyAreLabelled(string row)
    {
        var title =
            "title: a, recorded: 01.01.20 10.00.00, "
            + "timestamp started:2017-11-21T16:17:43.558438-08:00, sampling:128, subject:, "
            + $"labels:COUNTER INTERPOLATED {Montage.Epoc} RAW_CQ GYROX GYROY MARKER, "
            + ", chan:40, samples:, units:emotiv\r\n";

        string Electrodes(int i) => string.Join(',', Enumerable.Range(0, 14).Select(channel => Value(i) + channel));

        var read = Read(title + Rows(i => string.Format(row, i % 128, Electrodes(i))));

        Assert.Equal(("cykit", Montage.Epoc, ""), (read.Layout, read.Format.Montage, read.Warnings));
        Assert.Equal(Wave, read.Channel("AF3"));
    }

    [Fact]
    public void AnOldOpenVibeFileHasItsRateInItsFirstRow()
    {
        var read = Read(
            "Time (s);O1;O2;Sampling Rate\n" + Rows(i => $"{i / 512.0};{Value(i)};1;{(i == 0 ? "512" : "")}\n")
        );

        Assert.Equal(("openvibe", 512, Samples), (read.Layout, read.Format.RateHz, read.Length));
    }

    [Fact]
    public void OpenVibeEventsKeepTheirOwnTimes()
    {
        var read = Read(
            "Time:128Hz,Epoch,O1,O2,Event Id,Event Date,Event Duration\n"
                + Rows(i => $"{8 + (i / 128.0)},0,{Value(i)},1,{(i == 128 ? "769:800,9.001:9.25,0:2" : ",,")}\n")
        );

        Assert.Equal([new Marker(1.001, "769"), new Marker(1.25, "800", 2)], read.Markers);
    }

    [Fact]
    public void ADamagedMarkerFileCostsOnlyItsMarkers()
    {
        _folder.Write("t_intervalMarker.csv", "nothing,useful\n");

        var read = Read(
            "EEG.O1,EEG.O2,MarkerValueInt\n" + Rows(i => $"{Value(i)},1,{(i == 128 ? "22.000000" : "")}\n")
        );

        Assert.Equal([new Marker(1, "22")], read.Markers);
        Assert.Contains("t_intervalMarker.csv was left out", read.Warnings);
    }

    private static double Value(int sample) => 4200.5 + (sample * 7 % 50);

    private static string Rows(Func<int, string> row) => string.Concat(Enumerable.Range(0, Samples).Select(row));

    private Whole Read(string text) => Whole.Read(_folder.Write("t.csv", text));
}
