using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Devices.Tests.Lsl;

public sealed class ProtocolTests
{
    private const string Accepted = "LSL/110 200 OK\r\nData-Protocol-Version: 110\r\n";

    private static readonly LslInfo Pair = new("Kopf <ä> & 'co'", "EEG", 2, LslFormat.Int16, 100)
    {
        Uid = "u",
        Channels = [new("O1"), new("O2")],
    };

    private static readonly string Xml = Encoding.UTF8.GetString(LslInfoXml.Write(Pair, isFull: true));

    [Theory]
    [InlineData("<info>", "<!DOCTYPE info [<!ENTITY a 'b'>]><info>", "DTD")]
    [InlineData("</info>", "", "not plain XML")]
    [InlineData("<channel_count>2", "<channel_count>2000000000", "channel_count")]
    [InlineData("<nominal_srate>100", "<nominal_srate>-100", "nominal_srate")]
    [InlineData("int16", "int24", "channel_format")]
    [InlineData("<uid>u", "<uid>u&#13;&#10;x", "uid")]
    public void AWrongDescriptionIsRefusedWithItsCause(string from, string to, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Xml.Replace(from, to))).Message);

    [Fact]
    public void ADescriptionHasALimitedSizeAndDepth()
    {
        var deep = string.Concat(Enumerable.Repeat("<a>", 50_000).Concat(Enumerable.Repeat("</a>", 50_000)));
        Assert.Contains("nests", Assert.Throws<InputException>(() => Read(Xml.Replace("EEG", deep))).Message);
        var large = Xml.Replace("EEG", new string('x', LslInfoXml.MaxBytes));
        Assert.Contains("longer", Assert.Throws<InputException>(() => Read(large)).Message);
    }

    [Fact]
    public void TextStaysTextAndAnotherCodePageSpoilsOnlyALetter()
    {
        Assert.Equal(Pair.Name, Read(Xml).Name);
        Assert.Equal(Pair.Channels, LslInfoXml.Read(Encoding.Latin1.GetBytes(Xml)).Channels);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("session_id='default' and type=\"EEG\" and channel_count>=2", true)]
    [InlineData("session_id='default' and type='eeg'", false)]
    [InlineData("type='x' or (starts-with(name,'Kopf') and not(contains(name,'z')))", true)]
    [InlineData("count(desc/channels/channel)=2 and desc/channels/channel[label='O2']", true)]
    [InlineData("nominal_srate=100 and nominal_srate!='100'", true)]
    public void AQueryIsXPath(string predicate, bool matches) =>
        Assert.Equal(matches, new QueryMatch(Pair).Matches(predicate));

    [Fact]
    public void AMalformedOrEndlessQueryIsRefused()
    {
        var endless = string.Concat(Enumerable.Repeat("//*[", 30)) + "x" + new string(']', 30);
        var match = new QueryMatch(Pair);
        Assert.Contains("too many steps", Assert.Throws<InputException>(() => match.Matches(endless)).Message);
        Assert.Throws<InputException>(() => match.Matches("name='it's'"));
        Assert.Throws<InputException>(() => match.Matches(new string('(', 1000) + "1" + new string(')', 1000)));
    }

    [Theory]
    [InlineData("110 stale", "LSL/110 404 Not found")]
    [InlineData("200 u", "LSL/110 505 Version not supported")]
    [InlineData("110 u\r\ndata-protocol-version: 100 ; old", "LSL/110 505 Version not supported")]
    [InlineData("110 u\r\nMax-Buffer-Length: 0", "LSL/110 200 OK")]
    public void SomeRequestsGetNoSamples(string request, string status)
    {
        var reply = FeedHandshake.Answer(Encoding.UTF8.GetBytes($"LSL:streamfeed/{request}\r\n\r\n"), Pair)!;
        Assert.False(reply.StartsFeed);
        Assert.StartsWith(status, Encoding.UTF8.GetString(reply.Bytes));
    }

    [Fact]
    public void ABigEndianSenderIsUnderstood()
    {
        var patterns = "0240FE240C9FBE76C90105FEFA" + "0240FE240C9FBE76C90103FEFC";
        var reader = ReaderOf(Pair, $"{Accepted}Byte-Order: 4321\r\n", patterns + "0240000000000000000102FFFE");
        Assert.True(reader.TryRead());
        Assert.Equal([2, 258, -2], (double[])[reader.Stamp, .. reader.Numbers]);
    }

    [Theory]
    [InlineData("LSL/110 404 Not found\r\n", "", "404")]
    [InlineData("LSL/110 200 OK\r\nData-Protocol-Version: 100\r\n", "", "1.10")]
    [InlineData(Accepted + "UID: other\r\n", "", "Another stream")]
    [InlineData(Accepted, "02C976BE9F0C24FE4000000000", "test samples")]
    [InlineData(Accepted, "07", "tag 7")]
    public void AWrongFeedIsRefusedWithItsCause(string headers, string hex, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReaderOf(Pair, headers, hex).TryRead()).Message);

    [Fact]
    public void AHugeTextIsRefusedBeforeItHasCome()
    {
        var reader = ReaderOf(Pair with { Format = LslFormat.String }, Accepted, "0108FFFFFFFFFFFFFFFF");
        Assert.Contains("more than", Assert.Throws<InputException>(() => reader.TryRead()).Message);
    }

    private static LslInfo Read(string xml) => LslInfoXml.Read(Encoding.UTF8.GetBytes(xml));

    private static FeedReader ReaderOf(LslInfo info, string headers, string hex)
    {
        byte[] bytes = [.. Encoding.UTF8.GetBytes($"{headers}\r\n"), .. Convert.FromHexString(hex)];
        var reader = new FeedReader(info);
        bytes.CopyTo(reader.Room());
        reader.Advance(bytes.Length);
        return reader;
    }
}
