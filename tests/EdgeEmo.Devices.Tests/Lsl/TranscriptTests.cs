using System.Buffers;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Devices.Tests.Lsl;

public sealed class TranscriptTests
{
    public static TheoryData<string> Feeds { get; } =
    ["float32_eeg14", "float32_muse5", "double64", "int16", "int32", "string_markers"];

    [Theory]
    [MemberData(nameof(Feeds))]
    public void AFeedDecodesThoughItComesByteByByte(string name)
    {
        var transcript = new Transcript($"feed_{name}");
        var format = transcript.Info.Format;
        var samples = transcript.Json["samples"]!.AsArray();
        var reader = new FeedReader(transcript.Info);
        var count = 0;
        foreach (var next in transcript.AllFrom("outlet"))
        {
            reader.Room()[0] = next;
            reader.Advance(1);
            if (reader.TryRead())
            {
                Assert.Equal((double)transcript.Json["stamps"]![count]!, reader.Stamp);
                Assert.Equal(format == LslFormat.String ? TextsOf(samples[count]!) : [], reader.Texts.ToArray());
                Assert.Equal(
                    format == LslFormat.String ? [] : NumbersOf(samples[count]!, format),
                    reader.Numbers.ToArray()
                );
                count++;
            }
        }

        Assert.Equal(samples.Count, count);
    }

    [Theory]
    [MemberData(nameof(Feeds))]
    public void OurOutletWouldHaveSentTheSameBytes(string name)
    {
        var transcript = new Transcript($"feed_{name}");
        var info = transcript.Info;
        var reply = FeedHandshake.Answer(transcript.AllFrom("inlet"), info)!;
        var bytes = new ArrayBufferWriter<byte>();
        bytes.Write(reply.Bytes);
        foreach (var (index, sample) in transcript.Json["samples"]!.AsArray().Index())
        {
            var stamp = (bool)transcript.Json["deduced"]![index]! ? null : (double?)transcript.Json["stamps"]![index];
            if (info.Format == LslFormat.String)
            {
                FeedWriter.Write(bytes, stamp, TextsOf(sample!));
            }
            else
            {
                FeedWriter.Write(bytes, stamp, NumbersOf(sample!, info.Format), info.Format);
            }
        }

        Assert.True(reply.StartsFeed);
        Assert.Equal(transcript.AllFrom("outlet"), bytes.WrittenSpan.ToArray());
    }

    [Theory]
    [MemberData(nameof(Feeds))]
    public void OurRequestDiffersOnlyInTheSpeedThatItClaims(string name)
    {
        var transcript = new Transcript($"feed_{name}");
        var theirs = Regex.Replace(Text(transcript.AllFrom("inlet")), "(?<=Endian-Performance: )[^\r]+", "0");
        Assert.Equal(theirs, Text(FeedHandshake.WriteRequest(transcript.Info)));
    }

    [Theory]
    [InlineData("discovery")]
    [InlineData("discovery_known_peers")]
    public void QueriesAndAnswersAreTheSame(string name)
    {
        var transcript = new Transcript(name);
        var info = transcript.Info;
        var queries = transcript.From("inlet").ConvertAll(bytes => LslDatagrams.ReadQuery(bytes)!);
        Assert.Equal(transcript.From("inlet"), queries.Select(LslDatagrams.Write));

        var matching = queries.Where(query => new QueryMatch(info).Matches(query.Predicate)).Take(2).ToList();
        var ours = matching.Select(query => LslDatagrams.WriteAnswer(query.Id, LslInfoXml.Write(info, isFull: false)));
        Assert.Equal(transcript.From("outlet").Select(Text), ours.Select(Text));

        var read = LslDatagrams.ReadAnswer(transcript.From("outlet")[0], queries[0].Id);
        Assert.Equal(info with { Manufacturer = "", Channels = read.Channels }, read);
    }

    [Fact]
    public void TheFullDescriptionIsTheSame()
    {
        var transcript = new Transcript("fullinfo");
        var reply = FeedHandshake.Answer(transcript.AllFrom("inlet"), transcript.Info)!;
        Assert.Equal(Text(transcript.AllFrom("outlet")), Text(reply.Bytes));
        Assert.False(reply.StartsFeed);
        Assert.Equal(transcript.Info.Channels, LslInfoXml.Read(transcript.AllFrom("outlet")).Channels);
    }

    [Fact]
    public void AnswersToTimeProbesAreTheSame()
    {
        var transcript = new Transcript("time_correction");
        Assert.Equal(8, transcript.From("outlet").Count);
        foreach (var (question, answer) in transcript.From("inlet").Zip(transcript.From("outlet").Select(Text)))
        {
            var times = answer.Split(' ')[^2..].Select(double.Parse).ToList();
            var probe = LslDatagrams.ReadProbe(question)!.Value;
            Assert.Equal(answer, Text(LslDatagrams.WriteTime(probe, times[0], times[1])));
        }
    }

    [Fact]
    public void TheTimesInLiblslsAnswersAreReadForTheirOwnWaveAlone()
    {
        var transcript = new Transcript("time_correction");
        var packet = new byte[LslDatagrams.MaxTimeBytes];
        foreach (var (question, answer) in transcript.From("inlet").Zip(transcript.From("outlet")))
        {
            var probe = LslDatagrams.ReadProbe(question)!.Value;
            var ours = LslDatagrams.ReadProbe(packet.AsSpan(0, LslDatagrams.WriteProbe(probe, packet)))!.Value;
            Assert.Equal(probe.Wave, ours.Wave);
            Assert.Equal(probe.SentSeconds, ours.SentSeconds, tolerance: 1e-6);

            var times = Text(answer).Split(' ')[^2..].Select(double.Parse).ToList();
            Assert.Equal((times[0], times[1]), LslDatagrams.ReadTime(answer, probe.Wave));
            Assert.Null(LslDatagrams.ReadTime(answer, probe.Wave + 1));
            Assert.Null(LslDatagrams.ReadTime([.. answer, .. " 1"u8], probe.Wave));
            Assert.Null(LslDatagrams.ReadTime(Encoding.UTF8.GetBytes($"{probe.Wave} 1 NaN 2"), probe.Wave));
        }
    }

    private static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes);

    private static string[] TextsOf(JsonNode sample) => [.. sample.AsArray().Select(value => (string)value!)];

    private static double[] NumbersOf(JsonNode sample, LslFormat format) =>
        [.. sample.AsArray().Select(value => format == LslFormat.Float32 ? (float)(double)value! : (double)value!)];
}
