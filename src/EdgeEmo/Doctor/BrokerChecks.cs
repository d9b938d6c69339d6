using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Storage.Studies;
using MQTTnet;
using MQTTnet.Exceptions;

namespace EdgeEmo.Doctor;

/// <summary>
/// Logs in as the daemon would, under another client id, and asks the broker how the daemon is. It publishes nothing.
/// </summary>
internal sealed class BrokerChecks(MqttSettings settings, HouseBroker house, string device, TimeProvider clock)
{
    private const string StartRemedy =
        "Start it with 'sudo systemctl start edgeemo' or 'edgeemo run'. "
        + "If it stops again, see 'journalctl -u edgeemo'.";

    private const string WithoutItsPort = "Until then 'edgeemo run' exits, and the service runs without MQTT.";

    private static readonly TimeSpan RetainedWait = TimeSpan.FromSeconds(3);

    /// <summary>Null until the broker has said, or if it cannot.</summary>
    public bool? IsDaemonOnline { get; private set; }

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
            IsDaemonOnline = retained.GetValueOrDefault(Topics.Availability) == Topics.Online;
            var login = settings.Username is null ? "with no login" : $"as {settings.Username}";
            return [CheckResult.Ok("broker", $"Connected to {settings.Address} {login}."), .. JudgeDaemon(retained)];
        }
        catch (BrokerException failure) when (settings.IsEmbedded && failure.IsNothingListening)
        {
            return JudgeSilentPort(settings.Listen!);
        }
        catch (Exception failure) when (failure is BrokerException or MqttCommunicationException or TimeoutException)
        {
            var remedy = settings.IsEmbedded
                ? $"The embedded broker needs {settings.Listen}. If the daemon holds it, give doctor the daemon's "
                    + $"password. Otherwise move mqtt.listen, or name that broker in mqtt.broker. {WithoutItsPort}"
                : "Correct the broker or the [mqtt] settings. The daemon keeps trying by itself.";
            return [CheckResult.Fault("broker", failure.Message, remedy)];
        }
    }

    private IReadOnlyList<CheckResult> JudgeSilentPort(IPEndPoint listen)
    {
        if (house.Wants(listen.Port))
        {
            var remedy =
                $"Start it and set mqtt.broker = \"{settings.Address}\", or move mqtt.listen. "
                + "Until then the service runs without MQTT.";
            return [CheckResult.Fault("broker", $"This machine's Mosquitto needs port {listen.Port}.", remedy)];
        }

        if (PortChecks.WhyNot(listen) is { } failure)
        {
            var detail = $"The embedded broker cannot listen on {listen}: {failure.Message}.";
            return [CheckResult.Fault("broker", detail, $"Move mqtt.listen. {WithoutItsPort}")];
        }

        IsDaemonOnline = false;
        return
        [
            CheckResult.Ok("broker", $"{listen} is free for the embedded broker."),
            CheckResult.Warning("daemon", "It is not running.", StartRemedy),
        ];
    }

    private static IEnumerable<CheckResult> ProblemsIn(string? healthJson)
    {
        if (TryRead(healthJson) is not { Problems: not null, Drops: not null } health)
        {
            yield break;
        }

        foreach (var (part, problem) in health.Problems)
        {
            yield return CheckResult.Warning("daemon", $"It reports a problem with {part}.", problem);
        }

        if (health.Clock == TimeSource.Phone)
        {
            yield return CheckResult.Ok("clock", "The daemon has a phone's time, which holds until the next boot.");
        }

        var droppedSamples = health.Drops.GetValueOrDefault(HealthMessage.RingDrops);
        if (droppedSamples > 0)
        {
            yield return CheckResult.Warning(
                "daemon",
                $"It fell behind and dropped {droppedSamples} samples.",
                "Lighten the machine's load, and check its power supply and cooling."
            );
        }
    }

    private static HealthMessage? TryRead(string? healthJson)
    {
        try
        {
            return healthJson is null ? null : Wire.Read<HealthMessage>(Encoding.UTF8.GetBytes(healthJson));
        }
        catch (JsonException)
        {
            // Anybody may publish there.
            return null;
        }
    }

    private async Task<IReadOnlyDictionary<string, string>> ReadRetainedAsync(
        IMqttClient client,
        BrokerConnector connector
    )
    {
        string[] subtopics = [Topics.Availability, Topics.Health.Name];
        var heard = new ConcurrentDictionary<string, string>();
        var complete = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            heard[message.Topic.Split('/')[^1]] = message.ConvertPayloadToString();
            if (heard.Count == subtopics.Length)
            {
                complete.TrySetResult();
            }

            return Task.CompletedTask;
        };
        foreach (var subtopic in subtopics)
        {
            var topic = Topics.PrefixOf(device) + subtopic;
            await connector.WithinDeadlineAsync(
                deadline => client.SubscribeAsync(topic, cancellationToken: deadline),
                CancellationToken.None
            );
        }

        await Task.WhenAny(complete.Task, Task.Delay(RetainedWait, clock));
        return heard;
    }

    private IEnumerable<CheckResult> JudgeDaemon(IReadOnlyDictionary<string, string> retained)
    {
        if (IsDaemonOnline == true)
        {
            var online = CheckResult.Ok("daemon", $"Online as {Topics.Root}/{device}.");
            return [online, .. ProblemsIn(retained.GetValueOrDefault(Topics.Health.Name))];
        }

        if (!settings.IsEmbedded)
        {
            var unseen = $"'{device}' is not online, or this login may not read its topics.";
            return [CheckResult.Warning("daemon", unseen, StartRemedy)];
        }

        var detail =
            $"'{device}' is not online, and another broker or daemon holds {settings.Listen}, "
            + "which its embedded broker needs.";
        var remedy =
            "If that is the service, check it with 'sudo edgeemo doctor'. "
            + $"Otherwise set mqtt.broker = \"{settings.Address}\" to use it, or move mqtt.listen. "
            + WithoutItsPort;
        return [CheckResult.Fault("daemon", detail, remedy)];
    }
}
