using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>What a reader says to a stream of ours: a query, a time probe or a request on the data port.</summary>
internal sealed class LslRequestTarget : IFuzzTarget
{
    private static readonly string[] Predicates =
    [
        "session_id='default' and type=\"EEG\"",
        "count(desc/channels/channel[label!='O1'])>=2 or not(starts-with(name,'H') and contains(//uid,'u'))",
        "substring(concat(name,translate(../*,'a','b')),1 div 3,sum(.//*|following::*[last()]))=string(-1 mod 2)",
    ];

    public IEnumerable<byte[]> Seeds() =>
        [
            .. Predicates.Select(predicate => LslDatagrams.Write(new LslQuery(predicate, 16572, "1"))),
            Inputs.Of("LSL:timedata\r\n7 1213.824643971\r\n"),
            Inputs.Of(" 7 1213.824643 1213.8247 1213.8248"),
            FeedHandshake.InfoRequest.ToArray(),
            FeedHandshake.WriteRequest(LslTarget.Sample(LslFormat.Float32)),
        ];

    public void Parse(byte[] input)
    {
        var info = LslTarget.Sample(LslFormat.Float32);
        LslDatagrams.ReadTime(input, wave: 7);
        if (LslDatagrams.ReadProbe(input) is { } probe)
        {
            LslDatagrams.WriteTime(probe, 1, 2);
        }
        else if (LslDatagrams.ReadQuery(input) is { } query)
        {
            new QueryMatch(info).Matches(query.Predicate);
        }
        else
        {
            var reply = FeedHandshake.Answer(input, info);
            Finding.Unless(reply is not null || input.Length < FeedHandshake.MaxBytes, "A request has no end.");
        }
    }
}
