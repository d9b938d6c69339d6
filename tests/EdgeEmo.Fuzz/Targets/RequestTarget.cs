using System.Reflection;
using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>The payload of a request, read as that of every action. No action is carried out.</summary>
internal sealed class RequestTarget : IFuzzTarget
{
    private static readonly string[] Values = ["3", "true", "\"calm\"", "[\"alpha\",\"O1\"]"];

    private (string[] Fields, Func<FieldReader, object> Read)[]? _requests;

    private (string[] Fields, Func<FieldReader, object> Read)[] Requests =>
        _requests ??= [.. RequestTypes().Select(ReaderOf)];

    public IEnumerable<byte[]> Seeds()
    {
        var fields = Requests.SelectMany(request => request.Fields).Append(Transaction.Field).Distinct();
        string[] whole =
        [
            """{"preset":"sarno","rounds":2,"seconds":"15","transaction":{"a":[1,null,"\u00e9"]}}""",
            """{"method":"fft-knn","variants":["pearson"],"electrodes":["O1","O2"],"levels":3}""",
            """{"label":"calm","valence":7.5,"arousal":2e0}""",
        ];
        var single = fields.SelectMany(field => Values.Select(value => $$"""{"{{field}}":{{value}}}"""));
        return whole.Concat(single).Select(Inputs.Of);
    }

    public void Parse(byte[] input)
    {
        var refusals = Requests.Select(request => RefusalOf(input, request.Fields, request.Read)).ToArray();
        var transaction = Transaction.Find(input) is { } json ? new RawJson(json) : null;
        foreach (var refusal in refusals.OfType<InputException>().DistinctBy(refusal => refusal.Message))
        {
            // The reply quotes the request, and must still be JSON.
            var reply = Wire.Bytes(Response.Refused(refusal.Message) with { Transaction = transaction });
            JsonDocument.Parse(reply).Dispose();
        }

        if (!refusals.Contains(null))
        {
            throw refusals[0]!;
        }
    }

    private static InputException? RefusalOf(byte[] payload, string[] fields, Func<FieldReader, object> read)
    {
        try
        {
            read(RequestFields.Parse(payload, fields));
            return null;
        }
        catch (InputException refusal)
        {
            return refusal;
        }
    }

    private static IEnumerable<Type> RequestTypes() =>
        typeof(Actions).GetProperties().Select(action => action.PropertyType.GenericTypeArguments[0]).Distinct();

    private static (string[] Fields, Func<FieldReader, object> Read) ReaderOf(Type request)
    {
        var read = request.GetMethod(nameof(IRequest<>.Read), BindingFlags.Public | BindingFlags.Static)!;
        return (FieldNames.Of(request), read.CreateDelegate<Func<FieldReader, object>>());
    }
}
