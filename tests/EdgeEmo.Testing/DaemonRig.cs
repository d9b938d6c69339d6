using System.Text.Json.Nodes;
using Xunit;

namespace EdgeEmo.Testing;

/// <summary>
/// A daemon with a state folder of its own, as a user sees it through its broker and its page.
/// Topics are given without the device's prefix.
/// </summary>
/// <param name="broker">Null for the daemon's embedded one.</param>
public abstract class DaemonRig(IBroker? broker)
{
    public const string Device = "test";
    public const string Prefix = $"edgeemo/{Device}/";

    private const string BriefCalibration = """{"seconds":10,"rest_seconds":2}""";

    private readonly int _brokerPort = broker?.Port ?? Loopback.FreePort();
    private bool _hasProbeJoined;
    private int _transactions;

    /// <summary>It keeps what it has heard over restarts of the daemon.</summary>
    public MqttProbe Probe { get; protected set; } = new();

    /// <summary>The page is off unless a test asks for it.</summary>
    public bool ServesPage { get; init; }

    public TestPage Page { get; } = new();

    /// <summary>Another rig's may be given, to go on where that daemon ended.</summary>
    public string StateDir
    {
        get => field ?? Folder.File("state");
        init;
    }

    public string BrokerUrl => $"mqtt://{BrokerAddress}";

    /// <summary>The log of the latest start.</summary>
    public abstract LogBook Log { get; }

    protected TempFolder Folder { get; } = new();

    protected bool HasEmbeddedBroker => broker is null;

    protected string BrokerAddress => $"127.0.0.1:{_brokerPort}";

    protected string PageSetting => ServesPage ? Page.Address : "off";

    /// <summary>Writes a file under the state folder, and gives its full path.</summary>
    public string Store(string relativePath, byte[] content)
    {
        var path = Path.Combine(StateDir, relativePath);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }

    public IReadOnlyList<JsonNode> Heard(string subtopic, int since = 0) =>
        [.. Probe.On(Prefix + subtopic, since).Select(message => message.Json)];

    /// <summary>The first matching message, which may have come already. A fake clock stands still meanwhile.</summary>
    public async Task<JsonNode> WaitForAsync(string subtopic, Func<JsonNode, bool>? matches = null, int since = 0)
    {
        var search = new MqttProbe.Search(Probe, Prefix + subtopic, OnJson(matches), since);
        await Probe.WaitUntilAsync(search.TryFind, () => WithLog(search.Describe()));
        return search.Found!.Json;
    }

    /// <summary>Lets time pass until a matching message has come, and gives it.</summary>
    /// <param name="since">Where to start looking; by default, from now on.</param>
    public async Task<JsonNode> NextAsync(string subtopic, Func<JsonNode, bool>? matches = null, int? since = null)
    {
        var message = await NextOnAsync(Prefix + subtopic, OnJson(matches), since);
        return message.Json;
    }

    /// <summary>Like <see cref="NextAsync"/>, for a whole topic and any payload.</summary>
    public async Task<Heard> NextOnAsync(string topic, Func<Heard, bool>? matches = null, int? since = null)
    {
        var search = new MqttProbe.Search(Probe, topic, matches, since ?? Probe.Now);
        await LetTimePassUntilAsync(search.TryFind, () => WithLog(search.Describe()));
        return search.Found!;
    }

    /// <summary>Sends a JSON object and gives the whole reply. Past the limit on requests, it tries again.</summary>
    public async Task<JsonNode> RequestAsync(string action, string json = "{}")
    {
        var reply = await SendAsync(action, json);
        while ($"{reply["error"]}".StartsWith("Too many requests", StringComparison.Ordinal))
        {
            await NextAsync("state");
            reply = await SendAsync(action, json);
        }

        return reply;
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

    /// <summary>Runs a guided calibration to its end and gives the last message of <c>calibration</c>.</summary>
    public async Task<JsonNode> CalibrateAsync(string json = BriefCalibration)
    {
        var since = Probe.Now;
        await OkAsync("calibrate", json);
        return await NextAsync("calibration", step => step.Phase is "done" or "failed" or "cancelled", since);
    }

    /// <param name="isMet">Depends only on what the probe has heard.</param>
    protected abstract Task LetTimePassUntilAsync(Func<bool> isMet, Func<string> describe);

    /// <summary>Starts the daemon and the probe in the order that the broker allows, and waits for both.</summary>
    protected async Task BringOnlineAsync(Func<Task> launch)
    {
        if (!HasEmbeddedBroker && !_hasProbeJoined)
        {
            await Probe.JoinAsync(_brokerPort);
            _hasProbeJoined = true;
        }

        var since = Probe.Now;
        await launch();
        await Log.WaitForAsync("Publishing under");
        if (HasEmbeddedBroker)
        {
            await Probe.JoinAsync(_brokerPort);
        }

        await Probe.WaitForAsync(Prefix + "availability", message => message.Text == "online", since);
    }

    protected string WithLog(string description) => $"{description}\nThe daemon's log:\n{Log.Text}";

    /// <summary>Call once the daemon has ended.</summary>
    protected void CleanUp()
    {
        Page.Dispose();
        Folder.Dispose();
        Probe.Dispose();
    }

    /// <summary>Sends a request once, and gives its reply.</summary>
    protected async Task<JsonNode> SendAsync(string action, string json)
    {
        var since = Probe.Now;
        var transaction = Interlocked.Increment(ref _transactions);
        var request = JsonNode.Parse(json)!;
        request["transaction"] = transaction;
        await Probe.PublishAsync($"{Prefix}request/{action}", request.ToJsonString());
        return await WaitForAsync($"response/{action}", reply => $"{reply["transaction"]}" == $"{transaction}", since);
    }

    private static Func<Heard, bool>? OnJson(Func<JsonNode, bool>? matches) =>
        matches is null ? null : message => matches(message.Json);
}
