using System.Buffers;
using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>What an LSL sender says: a description, and then the feed of that stream.</summary>
internal sealed class LslTarget : IFuzzTarget
{
    private const int PieceBytes = 61;
    private const double RateHz = 128;

    public static LslInfo Sample(LslFormat format) =>
        new("Head", "EEG", 3, format, RateHz)
        {
            Uid = "u",
            Channels = [new("O1", "mV"), new("EEG O2"), new("Counter")],
        };

    public IEnumerable<byte[]> Seeds()
    {
        foreach (var info in Enum.GetValues<LslFormat>().Select(Sample))
        {
            var feed = new ArrayBufferWriter<byte>();
            feed.Write(FeedHandshake.Answer(FeedHandshake.WriteRequest(info), info)!.Bytes);
            foreach (var stamp in new double?[] { 1, null, 1.5, 4, 7 })
            {
                if (info.Format == LslFormat.String)
                {
                    FeedWriter.Write(feed, stamp, ["a", "", "müde"]);
                }
                else
                {
                    FeedWriter.Write(feed, stamp, [1, -2, 3], info.Format);
                }
            }

            yield return [.. LslInfoXml.Write(info, isFull: true), .. Inputs.Divider, .. feed.WrittenSpan];
        }
    }

    public void Parse(byte[] input)
    {
        var (xml, feed) = Inputs.Divide(input);
        var info = LslInfoXml.Read(xml);
        FeedHandshake.WriteRequest(info);
        var channels = new ChannelChoice(info.EveryChannel, given: null);
        var reader = new FeedReader(info);
        var gaps = new FeedGaps(RateHz);
        for (var rest = feed.AsSpan(); !rest.IsEmpty; )
        {
            var room = reader.Room();
            var length = Math.Min(PieceBytes, Math.Min(room.Length, rest.Length));
            rest[..length].CopyTo(room);
            rest = rest[length..];
            reader.Advance(length);
            while (reader.TryRead())
            {
                var lost = gaps.LostBefore(reader.Stamp);
                Finding.Unless(lost is >= 0 and <= (long)(2 * LagWatch.LongestGapSeconds * RateHz), "A wild gap.");
                Finding.Unless(!channels.Pick(reader.Numbers).ToArray().Any(float.IsInfinity), "An infinite value.");
            }
        }
    }
}
