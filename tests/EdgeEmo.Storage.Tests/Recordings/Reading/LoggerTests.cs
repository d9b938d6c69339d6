using System.Text;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>Tables as loggers and people's own scripts write them.</summary>
public sealed class LoggerTests : IDisposable
{
    private const int Samples = 400;
    private const int Marked = 256;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("['O1', 'O2']", "{0} , {0} , \r\r")]
    [InlineData("[u'O1', u'O2', u'MARKERS']", "[{0}, {0}, []]")]
    [InlineData("[\"O1\", \"O2\"]", "[{0},{0}],")]
    [InlineData("ED_O1,IED_O2,IED_MARKER", "{0},{0},0.0")]
    [InlineData("O1,O2,event", "{0},{0},None")]
    public void ListsAndPrefixesAreReadAndInventNoMarker(string header, string row)
    {
        var read = Read(header, i => string.Format(row, Value(i)));

        Assert.Equal(("O1 O2", "", 0), (read.Format.Montage.ToString(), read.Warnings, read.Markers.Count));
        Assert.Equal(Enumerable.Range(0, Samples).Select(Value), read.Channel("O2"));
    }

    [Theory]
    [InlineData("O1,O2,MARKERS", ", []", ", [{'isStop': False, 'value': 3, 'label': 'go', 'port': 'py'}]", "go 3")]
    [InlineData("O1,O2,MARKERS", ",[]", ",[{'label': 'go', 'value': 3}]", "go 3")]
    [InlineData("O1,O2,MARKERS", ",[]", ",[{\"value\":3,\"label\":\"go\"}]", "go 3")]
    [InlineData("O1,O2,MARKERS", ",[]", ",\"[{\"\"label\"\":\"\"go, now\"\",\"\"value\"\":3}]\"", "go, now 3")]
    [InlineData("O1,O2,Marker Channel", ",0.0", ",4.0", "4")]
    [InlineData("O1,O2", "", ",eyes shut", "eyes shut")]
    [InlineData("O1,O2", "", ",7", "7")]
    [InlineData("O1,O2,", ",", ",7", "7")]
    [InlineData("O1,O2", ",0", ",7", "7")]
    [InlineData("O1,O2,,battery", ",,90", ",7,90", "7")]
    [InlineData("O1,O2,Unnamed: 2", ",", ",7", "7")]
    [InlineData("O1,O2,Event code", ",0", ",7", "7")]
    [InlineData("O1,O2,TRIG", ",0", ",7", "7")]
    [InlineData("O1,O2,Stimulus,stimulus_time", ",,", ",face,2.0", "face")]
    [InlineData("O1,O2,MarkerIndex,MarkerType,MarkerValueInt", ",,,", ",1,2,7", "7")]
    [InlineData("O1,O2,marker", ",-", ",go", "go")]
    [InlineData("O1,O2,marker", ",<NA>", ",go", "go")]
    [InlineData("O1,O2,marker", ",False", ",True", "True")]
    public void AMarkerAndItsSampleAreKept(string header, string usual, string marked, string text)
    {
        var read = Read(header, i => $"{Value(i)},{Value(i)}{(i == Marked ? marked : usual)}");

        Assert.Equal([new Marker(2, text)], read.Markers);
        Assert.Equal(2 * Samples, read.Microvolts.Count);
    }

    [Theory]
    [InlineData("90")]
    [InlineData("{0}")]
    [InlineData("10:00:01")]
    public void OtherColumnsWithoutAHeadingAreNoMarkers(string cell) =>
        Assert.Empty(Read("O1,O2", i => $"{Value(i)},{Value(i)},{string.Format(cell, Value(i))}").Markers);

    [Fact]
    public void ASignalUnderAnEventsHeadingIsNoMarkerAndUnreadLabelsAreNamed()
    {
        var read = Read("O1,O2,stim_sensor,Label", i => $"{Value(i)},{Value(i)},{Value(i)},rest");

        Assert.Empty(read.Markers);
        Assert.Contains("The column 'Label' was not read", read.Warnings);
    }

    [Fact]
    public void TheTextOfAllMarkersIsBounded()
    {
        var filler = new string('x', 49_997);

        var read = Read("O1,O2,marker", i => $"{Value(i)},{Value(i)},{i:000}{filler}");

        Assert.Equal((320, 2 * Samples), (read.Markers.Count, read.Microvolts.Count));
        Assert.Contains("the later ones were left out", read.Warnings);
    }

    [Theory]
    [InlineData("a.txt", "{\"eeg\": [1, 2, 3]}\n{\"eeg\": [4, 5, 6]}\n", "is JSON")]
    [InlineData("a.txt", "[\n  {\"O1\": 1, \"O2\": 2}\n]", "is JSON")]
    [InlineData("a.hea", "a 2 128 256\na.dat 16 200 16 0 0 0 0 O1\n", "WFDB")]
    [InlineData("a.csv", "time,channel,value\n0,O1,5\n0,O2,6\n1,O1,7\n1,O2,8\n", "Pivot it")]
    public void OtherKindsOfFileAreNamed(string name, string text, string advice) =>
        Assert.Contains(advice, Whole.Refusal(_folder.Write(name, text)));

    [Fact]
    public void ALineOfJsonMayBeATablesTitle() =>
        Assert.Equal(Samples, Read("{\"who\": \"P01\"}\nO1,O2", i => $"{Value(i)},{Value(i)}").Length);

    [Fact]
    public void EmotivProsJsonFileKeepsValuesThatShareALabelApart()
    {
        static string Entry(int second, string label, int value) =>
            $$"""{"startDatetime":"2023-11-14T22:13:2{{second}}Z","label":"{{label}}","value":{{value}}}""";

        _folder.Write(
            "t.json",
            $$"""{"markers":[{{Entry(0, "go", 1)}},{{Entry(1, "key", 5)}},{{Entry(2, "key", 6)}}]}"""
        );

        var read = Read("Timestamp,EEG.O1,EEG.O2", i => $"{1_700_000_000 + (i / 128.0)},{Value(i)},{Value(i)}");

        Assert.Equal(["go", "key 5", "key 6"], read.Markers.Select(marker => marker.Text));
    }

    [Theory]
    [InlineData("", 1.95)]
    [InlineData("16,", 7.8)]
    [InlineData("", 1)]
    public void CyKitsCountsBecomeMicrovolts(string type, double countsPerMicrovolt)
    {
        var title = $"timestamp started:2017-11-21T16:17:43, sampling:128, labels:COUNTER {Montage.Epoc}, units:emotiv";

        var read = Read(title, i =>
            $"{i % 128},{type}{string.Join(',', Enumerable.Repeat(Math.Round(Value(i) * countsPerMicrovolt), 14))}"
        );

        Assert.Equal(Value(5), read.Channel("O1")[5], 0.6);
    }

    [Theory]
    [InlineData(
        "%OpenBCI Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 200.0 Hz",
        4,
        ", 0.1, 0.2, 0.9, {0:HH:mm:ss.fff}"
    )]
    [InlineData("%OpenBCI Raw EEG Data\n%\n%Sample Rate = 200.0 Hz\n%First Column = SampleIndex", 16, ", 0, 0, 0")]
    [InlineData("Sample rate = 200\nindex,ch1,ch2,ch3,battery,light", 3, ",90,3")]
    public void TheSuggestedNamesReadEveryNumberedChannel(string header, int channels, string ending)
    {
        string Row(int i) =>
            $"{i % 256}, {string.Join(", ", Enumerable.Range(0, channels).Select(channel => Value(i) + channel))}"
            + string.Format(ending, DateTime.UnixEpoch.AddSeconds(i / 200.0));

        var path = Write(header, Row);
        var read = Whole.Read(path, channels: Whole.Refusal(path).Split("--channels ")[^1]);

        Assert.Equal((200, Samples, ""), (read.Format.RateHz, read.Length, read.Warnings));
        Assert.Equal(Enumerable.Range(0, channels).Select(channel => 4200.5f + channel), read.Microvolts[..channels]);
    }

    [Fact]
    public void AListThatEndsBeforeTheNumberedChannelsDoIsQuestioned() =>
        Assert.Contains(
            "ends before these channels: 'ch3', 'ch4'",
            Whole.Read(Write("n,ch1,ch2,ch3,ch4", i => $"{i},{Value(i)},1,2,3"), 128, "_,O1,O2").Warnings
        );

    [Fact]
    public void NoNamesAreSuggestedForColumnsThatMayHoldAnything() =>
        Assert.EndsWith("_ for one to skip.", Whole.Refusal(Write("alpha,beta", i => $"{Value(i)},{Value(i)}")));

    [Theory]
    [InlineData("AF3,|F7,|F3,", 20, "utf-16")]
    [InlineData("||", 500, "utf-8")]
    [InlineData("AF3,|F7,", 5000, "utf-8")]
    [InlineData("AF3,|F7,", 200_000, "utf-8")]
    public void ElectrodesInRowsAreNamedAsSuch(string starts, int samples, string encoding)
    {
        var values = string.Join(',', Enumerable.Range(0, samples).Select(Value));
        var rows = starts.Split('|').Select(start => start + values);
        File.WriteAllLines(_folder.File("t"), rows, Encoding.GetEncoding(encoding));

        Assert.Contains("Transpose it", Whole.Refusal(_folder.File("t")));
    }

    [Theory]
    [InlineData("BrainVision Data Exchange Header File Version 2.0\n[Common Infos]", "BrainVision")]
    [InlineData("MATLAB 5.0 MAT-file, Platform: GLNXA64", "EEGLAB")]
    [InlineData("GDF 2.20", "GDF")]
    [InlineData("%STOP AT\n00,FFF3A2,00A2C1,001234,001234,001234,001234,001234,001234\n", "OpenBCI GUI")]
    public void OtherFormatsAreNamed(string start, string name) =>
        Assert.Contains(name, Whole.Refusal(_folder.Write("t", start)));

    private static double Value(int sample) => 4200.5 + (sample * 7 % 50);

    private string Write(string header, Func<int, string> row) =>
        _folder.Write("t.csv", $"{header}\n{string.Concat(Enumerable.Range(0, Samples).Select(i => $"{row(i)}\n"))}");

    private Whole Read(string header, Func<int, string> row) => Whole.Read(Write(header, row), rateHz: 128);
}
