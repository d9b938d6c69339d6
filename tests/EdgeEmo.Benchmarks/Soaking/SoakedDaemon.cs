using System.Text.Json.Nodes;

namespace EdgeEmo.Benchmarks.Soaking;

/// <summary>
/// The published daemon on the simulator at full speed, with a Mosquitto. Nobody stays subscribed, since hearing every
/// state would cost more than making it.
/// </summary>
internal sealed class SoakedDaemon : IDisposable
{
    private const int FloodRequests = 2000;

    private readonly TempFolder _folder = new();
    private readonly Mosquitto _broker = new();
    private ChildProcess? _process;

    public SoakedDaemon() => Phone = new PageVisitor(_folder.File("state"));

    public PageVisitor Phone { get; }

    public ChildProcess Process => _process ?? throw new InvalidOperationException("The daemon is not running.");

    public string RecordingsFolder => _folder.File("state/recordings");

    public Task StartBrokerAsync() => _broker.StartAsync();

    public async Task StartAsync(string config)
    {
        _process?.Dispose();
        string[] addresses = ["--device", TestDaemon.Device, "--mqtt", _broker.Url, "--web", Phone.Address];
        _process = TestDaemon.Launch(_folder, config, ["--source", "sim", "--speed", "0", .. addresses]);

        // On one core, other load slows the simulator as much as the threads that have to keep up with it.
        var core = $"{Environment.ProcessorCount - 1}";
        (
            await ProcessResult.RunAsync("taskset", "--all-tasks", "--cpu-list", "--pid", core, $"{Process.Id}")
        ).Succeeded();
        await Process.WaitForLogAsync("Receiving EEG");
    }

    /// <summary>The retained or the next message on a topic.</summary>
    public async Task<JsonNode> PeekAsync(string subtopic)
    {
        using var probe = await MqttProbe.ConnectAsync(_broker.Port, filter: TestDaemon.Prefix + subtopic);
        return (await probe.WaitForAsync(TestDaemon.Prefix + subtopic)).Json;
    }

    public async Task<long> NowAsync() => (long)(await PeekAsync("state"))["t"]!;

    public async Task WaitUntilAsync(long t)
    {
        while (await NowAsync() < t)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.5));
        }
    }

    /// <summary>Runs a calibration or a check-in, and gives the number of its trials.</summary>
    public async Task<int> GuideAsync(string action, string json)
    {
        const string Topic = TestDaemon.Prefix + "calibration";
        using var probe = await MqttProbe.ConnectAsync(_broker.Port, filter: Topic);
        await probe.WaitForAsync(Topic, step => step.Json.Phase == "idle");

        // The last wearer's outcome may have been heard before that.
        var since = probe.Now;
        var plan = await Phone.AskAsync(action, json);
        var end = await probe.WaitForAsync(Topic, step => step.Json.Phase is "done" or "failed" or "cancelled", since);
        Soak.Require(end.Json.Phase == "done", $"{action} ended as {end.Text}");
        return (int)plan["rounds"]! * plan["labels"]!.AsArray().Count;
    }

    public async Task RestartBrokerAsync()
    {
        _broker.Stop();
        await _broker.StartAsync();
        await NowAsync();
    }

    public async Task FloodAsync()
    {
        string[] payloads = ["{", "[]", """{"label":"../x"}""", new string('[', 100), new string('x', 20_000)];
        using var probe = await MqttProbe.ConnectAsync(_broker.Port, filter: "nothing");
        await Task.WhenAll(
            Enumerable
                .Range(0, FloodRequests)
                .Select(i => probe.PublishAsync($"{TestDaemon.Prefix}request/label", payloads[i % payloads.Length]))
        );
    }

    public void Dispose()
    {
        _process?.Dispose();
        _broker.Dispose();
        Phone.Dispose();
        _folder.Dispose();
    }
}
