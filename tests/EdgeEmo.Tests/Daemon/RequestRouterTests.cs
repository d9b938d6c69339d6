using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Daemon;

public sealed class RequestRouterTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly Greeter _greeter = new();

    public static TheoryData<string, string> BadRequests =>
        new()
        {
            { "not json", "not valid JSON" },
            { "[1]", "JSON object" },
            { """{"nmae":"x"}""", "Did you mean 'name'" },
            { """{"name":5}""", "must be text" },
            { """{"name":"../x"}""", "not a valid name" },
            { """{"name":"\ud800"}""", "UTF-8" },
            { """{"name":"a","NAME":"b"}""", "twice" },
            { """{"times":1.5}""", "whole number from 1 to 3" },
            { """{"times":1e999}""", "whole number from 1 to 3" },
            { $$"""{"name":{{new string('[', 16)}}{{new string(']', 16)}}}""", "depth" },
        };

    [Fact]
    public async Task TheReplyEchoesAnyTransaction() =>
        Assert.Equal(
            """{"status":"ok","data":{"name":"Zoë"},"transaction":{"a":[1]}}""",
            await SendAsync(Router(), "Greet", """{"transaction":{"a":[1]},"Name":"Zoë"}""")
        );

    [Theory]
    [MemberData(nameof(BadRequests))]
    public async Task ABadRequestIsRefusedWithItsCause(string payload, string cause)
    {
        var reply = JsonNode.Parse(await SendAsync(Router(), "greet", payload))!;
        Assert.Contains(cause, (string?)reply["error"]);
        Assert.Equal(0, _greeter.Greetings);
    }

    [Fact]
    public async Task AnOversizedRequestStillGetsItsTransactionBack()
    {
        var reply = JsonNode.Parse(
            await SendAsync(
                Router(),
                "greet",
                $$"""{"name":"{{new string('a', Limits.RequestBytes)}}","transaction":7}"""
            )
        )!;
        Assert.Contains("limit is 16384", (string?)reply["error"]);
        Assert.Equal(7, (int?)reply["transaction"]);
    }

    [Fact]
    public async Task TwentyRequestsASecondAreServedAndTheButtonIsNeverShutOut()
    {
        var router = Router();
        for (var sent = 0; sent < 30; sent++)
        {
            Assert.Equal(sent >= 20, (await SendAsync(router, "greet", "{}")).Contains("Too many requests"));
        }

        Assert.Null((await router.HandleAsync("greet", "{}"u8.ToArray(), isRemote: false)).Error);
        _clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Contains("\"ok\"", await SendAsync(router, "greet", "{}"));
    }

    [Theory]
    [InlineData("pause")]
    [InlineData("cancel")]
    public async Task NoQueueOrFloodShutsOutAPauseOrACancel(string action)
    {
        var router = Router();
        for (var sent = 0; sent < 100; sent++)
        {
            _clock.Advance(TimeSpan.FromMilliseconds(sent < 64 ? 100 : 0));
            _ = SendAsync(router, "train", "{}");
        }

        Assert.Contains("64 at once", await SendAsync(router, "greet", "{}"));
        for (var sent = 0; sent < 30; sent++)
        {
            Assert.Equal(sent < 20, (await SendAsync(router, action, "{}")).Contains("\"ok\""));
        }

        // Once anything else has run, it is no longer a mere repeat.
        await router.HandleAsync("greet", "{}"u8.ToArray(), isRemote: false);
        Assert.Contains("\"ok\"", await SendAsync(router, action, "{}"));
    }

    [Fact]
    public async Task ARecordingCanBeStoppedWhileAQueueWaitsForATraining()
    {
        var router = Router();
        for (var sent = 0; sent < 100; sent++)
        {
            _ = SendAsync(router, "train", "{}");
            _clock.Advance(TimeSpan.FromMilliseconds(100));
        }

        Assert.Contains("\"ok\"", await SendAsync(router, "record", "{}"));
    }

    [Fact]
    public async Task OnlyAllowedActionsCanBeAskedForRemotely()
    {
        var router = Router(allowed: []);
        Assert.Contains("commands.allow", await SendAsync(router, "greet", "{}"));
        Assert.Null((await router.HandleAsync("greet", "{}"u8.ToArray(), isRemote: false)).Error);
        Assert.Contains("\"ok\"", await SendAsync(Router(allowed: ["GREET"]), "greet", "{}"));
        Assert.Contains("Did you mean 'greet'", Assert.Throws<InputException>(() => Router(allowed: ["gret"])).Message);
    }

    [Fact]
    public async Task EveryMutatedRequestGetsAValidReply()
    {
        var router = Router();
        var random = new Random(3);
        for (var attempt = 0; attempt < 5000; attempt++)
        {
            var payload = """{"transaction":["a\u00e9",{"b":1}],"name":"Zo\u00eb","times":2}"""u8.ToArray();
            for (var edit = 0; edit <= attempt % 3; edit++)
            {
                payload[random.Next(payload.Length)] =
                    attempt % 2 == 0 ? (byte)random.Next(256) : "{}[]\",:\\du8"u8[random.Next(11)];
            }

            var response = await router.HandleAsync("greet", payload, isRemote: false);
            Assert.DoesNotContain("It failed", response.Error ?? "");
            Assert.NotNull(JsonNode.Parse(Wire.Bytes(response))!["status"]);
        }

        Assert.InRange(_greeter.Greetings, 1, 4000);
    }

    private static async Task<string> SendAsync(RequestRouter router, string action, string payload) =>
        Encoding.UTF8.GetString(Wire.Bytes(await router.HandleAsync(action, Encoding.UTF8.GetBytes(payload))));

    private RequestRouter Router(IReadOnlyList<string>? allowed = null) =>
        new([_greeter], new CommandSettings(allowed), _clock, NullLogger<RequestRouter>.Instance);

    private sealed class Greeter : IActionProvider
    {
        public int Greetings { get; private set; }

        public IEnumerable<ActionHandler> Handlers =>
            [
                new("greet", Greet),
                new("pause", Greet),
                new("cancel", Greet),
                new("record", Greet),
                new("train", _ => new TaskCompletionSource<RawJson>().Task),
            ];

        private Task<RawJson> Greet(ReadOnlyMemory<byte> payload)
        {
            var fields = RequestFields.Parse(payload.Span, ["name", "times"]);
            var name = fields.Name("name");
            Greetings += fields.Integer("times", 1, 3) is null ? 0 : 1;
            var reply = $$"""{"name":"{{name}}"}""";
            return Task.FromResult(new RawJson(Encoding.UTF8.GetBytes(reply)));
        }
    }
}
