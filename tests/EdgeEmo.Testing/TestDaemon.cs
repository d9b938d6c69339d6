namespace EdgeEmo.Testing;

/// <summary>
/// The real program's <c>edgeemo run</c>, on the real clock. It is for what only a process shows: signals, a kill,
/// the environment, and what NativeAOT has trimmed. For anything else use <see cref="HostedDaemon"/>.
/// </summary>
/// <param name="broker">Null for the embedded one, where the probe misses the first states.</param>
public sealed class TestDaemon(IBroker? broker = null) : DaemonRig(broker), IDisposable
{
    private Mosquitto? _ownBroker;
    private ChildProcess? _process;

    /// <summary>The broker of <see cref="StartAsync"/>.</summary>
    public Mosquitto Broker => _ownBroker ?? throw new InvalidOperationException("It has no Mosquitto of its own.");

    public ChildProcess Process => _process ?? throw new InvalidOperationException("The daemon is not running.");

    public override LogBook Log => Process.LogBook;

    /// <summary>Starts a Mosquitto of its own and then the daemon, as <see cref="RunAsync"/> does.</summary>
    public static async Task<TestDaemon> StartAsync(string config, params string[] flags)
    {
        var broker = await Mosquitto.StartNewAsync();
        var daemon = new TestDaemon(broker) { _ownBroker = broker };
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

    /// <summary>Just the process, with no probe. The page is off unless the flags give it an address.</summary>
    public static ChildProcess Launch(
        TempFolder folder,
        string config,
        string[] flags,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        string[] page = flags.Contains("--web") ? [] : ["--web", "off"];
        string[] state = flags.Contains("--state-dir") ? [] : ["--state-dir", folder.File("state")];
        string[] arguments = ["run", "--config", folder.Write("config.toml", config), .. state, .. page, .. flags];
        return new ChildProcess(EdgeEmoProgram.Path, arguments, environment);
    }

    /// <summary>Starts the daemon, killing any that still runs, and waits until it is online.</summary>
    /// <param name="config">The text of config.toml.</param>
    /// <param name="flags">Such as <c>--source sim --speed 20</c>.</param>
    public async Task RunAsync(string config, params string[] flags)
    {
        _process?.Dispose();
        string[] mqtt = HasEmbeddedBroker ? ["--mqtt-listen", BrokerAddress] : ["--mqtt", BrokerUrl];
        string[] common = ["--device", Device, "--state-dir", StateDir, "--web", PageSetting];
        await BringOnlineAsync(() =>
        {
            _process = Launch(Folder, config, [.. mqtt, .. common, .. flags]);
            return Task.CompletedTask;
        });
        if (ServesPage)
        {
            await Log.WaitForAsync(Page.Url);
        }
    }

    /// <summary>Kills the broker, which loses its retained messages, and starts it again with a new probe.</summary>
    public async Task RestartBrokerAsync()
    {
        Broker.Stop();
        Probe.Dispose();
        await Broker.StartAsync();
        Probe = await MqttProbe.ConnectAsync(Broker.Port);
    }

    public void Dispose()
    {
        _process?.Dispose();
        _ownBroker?.Dispose();
        CleanUp();
    }

    protected override Task LetTimePassUntilAsync(Func<bool> isMet, Func<string> describe) =>
        Probe.WaitUntilAsync(isMet, describe);
}
