using System.Text.Json.Nodes;
using Xunit;

namespace EdgeEmo.Testing;

/// <summary><c>edgeemo run</c> with a state folder of its own, and a probe on its broker. Topics are given without the device's prefix.</summary>
public sealed class TestDaemon : IDisposable
{
    public const string Device = "test";
    public const string Prefix = $"edgeemo/{Device}/";

    private readonly TempFolder _folder = new();
    private ChildProcess? _process;
    private int _transactions;

    private TestDaemon(Mosquitto broker, MqttProbe probe) => (Broker, Probe) = (broker, probe);

    public Mosquitto Broker { get; }

    public MqttProbe Probe { get; private set; }

    public ChildProcess Process => _process ?? throw new InvalidOperationException("The daemon is not running.");

    public string StateDir => _folder.File("state");

    /// <summary>Starts Mosquitto and the daemon, and waits until it is online.</summary>
    /// <param name="config">The text of config.toml.</param>
    /// <param name="flags">Such as <c>--source sim --speed 20</c>.</param>
    public static async Task<TestDaemon> StartAsync(string config, params string[] flags)
    {
        var daemon = await PrepareAsync();
        try
        {
            await daemon.RunAsync(config, flags);
            return daemon;
        }
        catch
        {
            daemon.Dispose();
            throw;
        }
    }

    /// <summary>Starts only the broker and the probe.</summary>
    public static async Task<TestDaemon> PrepareAsync()
    {
        var broker = await Mosquitto.StartNewAsync();
        return new TestDaemon(broker, await MqttProbe.ConnectAsync(broker.Port));
    }

    /// <summary>Starts the daemon, killing any that still runs, on the same broker and state folder.</summary>
    public async Task RunAsync(string config, params string[] flags)
    {
        _process?.Dispose();
        var since = Probe.Now;
        _process = Launch(_folder, config, ["--mqtt", Broker.Url, "--device", Device, .. flags]);
        await Wait.UntilAsync(
            () => Probe.On(Prefix + "availability", since).Any(heard => heard.Text == "online") || _process.HasExited,
            () => _process.Log
        );
        Assert.False(_process.HasExited, _process.Log);
    }

    /// <summary>Just the process, for tests that set up the broker themselves. The page is off unless the flags give it an address.</summary>
    public static ChildProcess Launch(
        TempFolder folder,
        string config,
        string[] flags,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        flags = flags.Contains("--web") ? flags : ["--web", "off", .. flags];
        return new(
            EdgeEmoProgram.Path,
            ["run", "--config", folder.Write("config.toml", config), "--state-dir", folder.File("state"), .. flags],
            environment
        );
    }

    /// <summary>Kills the broker, which loses its retained messages, and starts it again with a new probe.</summary>
    public async Task RestartBrokerAsync()
    {
        Broker.Stop();
        Probe.Dispose();
        await Broker.StartAsync();
        Probe = await MqttProbe.ConnectAsync(Broker.Port);
    }

    public IReadOnlyList<JsonNode> Heard(string subtopic, int since = 0) =>
        [.. Probe.On(Prefix + subtopic, since).Select(message => message.Json)];

    public async Task<JsonNode> WaitForAsync(string subtopic, Func<JsonNode, bool>? matches = null, int since = 0)
    {
        try
        {
            return (
                await Probe.WaitForAsync(Prefix + subtopic, message => matches?.Invoke(message.Json) != false, since)
            ).Json;
        }
        catch (TimeoutException timeout)
        {
            throw new TimeoutException($"{timeout.Message}\nThe daemon's log:\n{_process?.Log}");
        }
    }

    /// <summary>Like <see cref="WaitForAsync"/>, for a message that is yet to come.</summary>
    public Task<JsonNode> NextAsync(string subtopic, Func<JsonNode, bool>? matches = null) =>
        WaitForAsync(subtopic, matches, Probe.Now);

    /// <summary>Sends a JSON object and gives the whole reply. Spaced out to stay within the limit on requests.</summary>
    public async Task<JsonNode> RequestAsync(string action, string json = "{}")
    {
        await Task.Delay(60);
        var (request, transaction, since) = (
            JsonNode.Parse(json)!,
            Interlocked.Increment(ref _transactions),
            Probe.Now
        );
        request["transaction"] = transaction;
        await Probe.PublishAsync($"{Prefix}request/{action}", request.ToJsonString());
        return await WaitForAsync($"response/{action}", reply => $"{reply["transaction"]}" == $"{transaction}", since);
    }

    /// <summary>The <c>data</c> of a request that must succeed.</summary>
    public async Task<JsonNode> OkAsync(string action, string json = "{}")
    {
        var reply = await RequestAsync(action, json);
        Assert.True((string?)reply["status"] == "ok", reply.ToJsonString());
        return reply["data"]!;
    }

    /// <summary>The <c>error</c> of a request that must be refused.</summary>
    public async Task<string> RefusedAsync(string action, string json = "{}")
    {
        var reply = await RequestAsync(action, json);
        Assert.True((string?)reply["status"] == "error", reply.ToJsonString());
        return (string)reply["error"]!;
    }

    /// <summary>Runs a guided calibration to its end and gives the last message of the <c>calibration</c> topic.</summary>
    public async Task<JsonNode> CalibrateAsync(string json = """{"seconds":10,"rest_seconds":2}""")
    {
        var since = Probe.Now;
        await OkAsync("calibrate", json);
        return await WaitForAsync(
            "calibration",
            progress => (string?)progress["phase"] is "done" or "failed" or "cancelled",
            since
        );
    }

    public void Dispose()
    {
        _process?.Dispose();
        Probe.Dispose();
        Broker.Dispose();
        _folder.Dispose();
    }
}
