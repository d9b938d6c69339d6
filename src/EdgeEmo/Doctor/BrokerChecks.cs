using System.Collections.Concurrent;
using System.Text.Json;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Mqtt;
using MQTTnet;
using MQTTnet.Exceptions;

namespace EdgeEmo.Doctor;

/// <summary>Logs in as the daemon would, under another client id, and asks the broker how the daemon is. It publishes nothing.</summary>
internal sealed class BrokerChecks(MqttSettings settings, string device, TimeProvider clock)
{
    private const string StartRemedy =
        "Start it with 'sudo systemctl start edgeemo' or 'edgeemo run'. If it stops again, see 'journalctl -u edgeemo'.";

    private static readonly TimeSpan RetainedWait = TimeSpan.FromSeconds(3);

    public async Task<IReadOnlyList<CheckResult>> RunAsync()
    {
        var connector = new BrokerConnector(settings, clock);
        try
        {
            // The embedded broker needs no keep-alive, but a Mosquitto on its port does.
            using var client = await connector.ConnectAsync(
                $"edgeemo-doctor-{Random.Shared.GetHexString(8)}",
                options => options.WithKeepAlivePeriod(TimeSpan.FromMinutes(1)),
                CancellationToken.None
            );
            var retained = await ReadRetainedAsync(client, connector);
            await client.TryDisconnectAsync();
            var login = settings.Username is null ? "with no login" : $"as {settings.Username}";
            return [CheckResult.Ok("broker", $"Connected to {settings.Address} {login}."), .. JudgeDaemon(retained)];
        }
        catch (BrokerException failure)
            when (settings.Listen is not null
                && failure.Message.Contains("nothing is listening", StringComparison.Ordinal)
            )
        {
            return
            [
                CheckResult.Ok("broker", $"{settings.Listen} is free for the embedded broker."),
                CheckResult.Warning("daemon", "It is not running.", StartRemedy),
            ];
        }
        catch (Exception failure) when (failure is BrokerException or MqttCommunicationException or TimeoutException)
        {
            return
            [
                CheckResult.Fault(
                    "broker",
                    failure.Message,
                    "Correct the broker or the [mqtt] settings. The daemon keeps trying by itself."
                ),
            ];
        }
    }

    private static List<CheckResult> ProblemsIn(string? health)
    {
        try
        {
            using var document = JsonDocument.Parse(health ?? "{}");
            var problems = document
                .RootElement.GetProperty("problems")
                .EnumerateObject()
                .Select(problem =>
                    CheckResult.Warning(
                        "daemon",
                        $"It reports a problem with {problem.Name}.",
                        problem.Value.GetString()!
                    )
                )
                .ToList();
            var overruns = document.RootElement.GetProperty("drops").GetProperty("ring").GetInt64();
            return overruns == 0
                ? problems
                :
                [
                    .. problems,
                    CheckResult.Warning(
                        "daemon",
                        $"It fell behind and dropped {overruns} samples.",
                        "Lighten the machine's load, and check its power supply and cooling."
                    ),
                ];
        }
        catch (Exception notOurs)
            when (notOurs is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return [];
        }
    }

    private async Task<IReadOnlyDictionary<string, string>> ReadRetainedAsync(
        IMqttClient client,
        BrokerConnector connector
    )
    {
        string[] topics = ["availability", "health"];
        var prefix = $"{MessageBus.Root}/{device}/";
        var heard = new ConcurrentDictionary<string, string>();
        var complete = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.ApplicationMessageReceivedAsync += received =>
        {
            heard[received.ApplicationMessage.Topic.Split('/')[^1]] =
                received.ApplicationMessage.ConvertPayloadToString();
            return Task.FromResult(heard.Count == topics.Length && complete.TrySetResult());
        };
        foreach (var topic in topics)
        {
            await connector.WithinDeadlineAsync(
                deadline => client.SubscribeAsync(prefix + topic, cancellationToken: deadline),
                CancellationToken.None
            );
        }

        await Task.WhenAny(complete.Task, Task.Delay(RetainedWait, clock));
        return heard;
    }

    private IEnumerable<CheckResult> JudgeDaemon(IReadOnlyDictionary<string, string> retained) =>
        retained.GetValueOrDefault("availability") == "online"
            ?
            [
                CheckResult.Ok("daemon", $"Online as {MessageBus.Root}/{device}."),
                .. ProblemsIn(retained.GetValueOrDefault("health")),
            ]
        : settings.Listen is null
            ?
            [
                CheckResult.Warning(
                    "daemon",
                    $"'{device}' is not online, or this login may not read its topics.",
                    StartRemedy
                ),
            ]
        :
        [
            CheckResult.Fault(
                "daemon",
                $"'{device}' is not online, and another broker or daemon holds {settings.Listen}, which its embedded broker needs.",
                $"If that is the service, check it with 'sudo edgeemo doctor'. Otherwise set mqtt.broker = \"{settings.Address}\" to use it, or move mqtt.listen."
            ),
        ];
}
