using System.Diagnostics;
using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Testing;

/// <summary>
/// The whole daemon in the test's process, on a clock that moves only when the test says so.
/// A second on that clock brings a second of EEG, so minutes pass in moments, and a busy machine changes nothing.
/// </summary>
/// <param name="broker">Null for the embedded one, which starts and ends with the daemon.</param>
public sealed class HostedDaemon(IBroker? broker = null) : DaemonRig(broker), IAsyncDisposable
{
    /// <summary>The documented time that a broker has for any answer. Every pause before a retry is shorter.</summary>
    public static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan OneSecond = TimeSpan.FromSeconds(1);

    private SteppedHost? _host;
    private LogBook _log = new();
    private bool _isHeard;

    /// <summary>It runs on over restarts of the daemon.</summary>
    public TestClock Clock { get; } = new();

    /// <summary>What the daemon takes for the system's own clock. It is right until a test says otherwise.</summary>
    public TestSystemClock SystemClock => field ??= new(Clock);

    /// <summary><c>sim</c>, <c>dongle</c> or a recording's full path. The next start takes it.</summary>
    public string Source { get; set; } = "sim";

    /// <summary>Null leaves the daemon its default, which only <see cref="LaunchAsync"/> can work with.</summary>
    public string? DeviceId { get; init; } = Device;

    /// <summary>Puts fakes, such as a board, in place of the daemon's own services.</summary>
    public Action<IServiceCollection>? Replace { get; init; }

    public override LogBook Log => _log;

    /// <summary>How many states the engine has given since the latest start.</summary>
    public long StateCount => Host.StateCount;

    public IServiceProvider Services => Host.Services;

    private SteppedHost Host => _host ?? throw new InvalidOperationException("The daemon is not running.");

    /// <summary>Starts or restarts the daemon, and waits until it is online. No time passes.</summary>
    /// <param name="config">The text of config.toml.</param>
    public async Task RunAsync(string config = "")
    {
        await StopAsync();
        await BringOnlineAsync(() => LaunchAsync(config));
        _isHeard = true;
        await Host.SettleAsync();
    }

    /// <summary>Restarts it on the files that a kill would leave now.</summary>
    public async Task RunAfterKillAsync(string config = "")
    {
        await KillAsync();
        await RunAsync(config);
    }

    /// <summary>Stops it, and undoes whatever the stop writes.</summary>
    public async Task KillAsync()
    {
        var contents = ReadStateFiles();
        await StopAsync();
        if (Directory.Exists(StateDir))
        {
            Directory.Delete(StateDir, recursive: true);
        }

        foreach (var (path, content) in contents)
        {
            Store(path, content);
        }
    }

    /// <summary>Only starts the daemon, with no probe: for a broker that the configuration names.</summary>
    public async Task LaunchAsync(string config)
    {
        _isHeard = false;
        _log = new LogBook();
        _host = await SteppedHost.StartAsync(Configure(config), Clock, SystemClock, _log, Replace);
    }

    /// <summary>Stops it as SIGTERM does, and hears it to the end. Throws where the program would fail.</summary>
    public async Task StopAsync()
    {
        var host = _host;
        _host = null;
        if (host is null)
        {
            return;
        }

        if (!_isHeard)
        {
            await host.StopUnheardAsync();
            return;
        }

        var since = Probe.Now;
        await host.StopAsync(afterLink: () =>
            Probe.WaitForAsync(Prefix + "availability", message => message.Text == "offline", since)
        );

        // So that a restart finds its ports free.
        ProcessResult.WaitForForks();
    }

    /// <summary>
    /// Lets whole seconds pass. After each, the probe has heard its states and a calibration's next step.
    /// Other outputs follow on threads of their own, so wait for those.
    /// </summary>
    public async Task PassAsync(int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            await PassOneSecondAsync();
        }
    }

    /// <summary>Lets time pass until something outside the rig, such as a command or a browser, is done.</summary>
    public async Task PassUntilAsync(Task outside)
    {
        // The pause grows to real time, so that a slow machine uses up no more of a recording than a person would.
        var pause = TimeSpan.FromMilliseconds(50);
        while (!outside.IsCompleted)
        {
            await PassOneSecondAsync();
            await Task.WhenAny(outside, Task.Delay(pause));
            pause = pause < OneSecond / 2 ? pause * 2 : OneSecond;
        }

        await outside;
    }

    /// <summary>Lets time pass without waiting to hear anything, as while the broker is away.</summary>
    public async Task PassUnheardAsync(TimeSpan time)
    {
        for (var left = time; left > TimeSpan.Zero; left -= OneSecond)
        {
            await Host.StepAsync(left < OneSecond ? left : OneSecond);
        }
    }

    /// <summary>Waits until a try at the broker has failed, and gives the pause before the next.</summary>
    public async Task<TimeSpan> WaitForRetryPauseAsync()
    {
        await Host.SettleAsync();
        return await Clock.WaitForTimerAsync(left => left < BrokerTimeout);
    }

    /// <summary>Lets the pause before the next try at the broker run out, and gives its length.</summary>
    public async Task<TimeSpan> RetryBrokerAsync()
    {
        var pause = await WaitForRetryPauseAsync();
        await PassUnheardAsync(pause);
        return pause;
    }

    public async ValueTask DisposeAsync()
    {
        _isHeard = false;
        await StopAsync();
        CleanUp();
    }

    protected override async Task LetTimePassUntilAsync(Func<bool> isMet, Func<string> describe)
    {
        var start = Stopwatch.GetTimestamp();
        while (!isMet())
        {
            if (Stopwatch.GetElapsedTime(start) > Wait.Deadline)
            {
                throw new TimeoutException($"Gave up waiting for {describe()}");
            }

            await PassOneSecondAsync();
        }
    }

    private Dictionary<string, byte[]> ReadStateFiles()
    {
        try
        {
            var files = Directory.Exists(StateDir)
                ? Directory.GetFiles(StateDir, "*", SearchOption.AllDirectories)
                : [];
            return files.ToDictionary(path => Path.GetRelativePath(StateDir, path), File.ReadAllBytes);
        }
        catch (FileNotFoundException)
        {
            // The daemon has just put a new file in the place of an old one.
            return ReadStateFiles();
        }
    }

    private ConfigTable Configure(string text)
    {
        const string Origin = "the test rig";
        var config = ConfigFile.Parse(text);
        config.Override("state_dir", StateDir, Origin);
        config.Override("source.from", Source, Origin);
        config.Override("web.listen", PageSetting, Origin);
        if (HasEmbeddedBroker)
        {
            config.Override("mqtt.listen", BrokerAddress, Origin);
        }
        else
        {
            config.Override("mqtt.broker", BrokerUrl, Origin);
        }

        if (DeviceId is not null)
        {
            config.Override("device", DeviceId, Origin);
        }

        return config;
    }

    private async Task PassOneSecondAsync()
    {
        var since = Probe.Now;
        var wasGuiding = CalibrationPhase() is "rest" or "trial" or "rating";
        var statesBefore = Host.StateCount;
        var eegBefore = Host.EegSeconds;
        await Host.StepAsync(OneSecond);

        // A state that is still queued when the clock moves on would be dropped as stale.
        var states = Host.StateCount - statesBefore;
        await Probe.WaitUntilAsync(
            () => Probe.On(Prefix + "state", since).Count >= states,
            () => WithLog($"the {states} states of this second")
        );

        // Each second of EEG moves a countdown on. Training takes no time on this clock.
        if (wasGuiding && Host.EegSeconds > eegBefore)
        {
            await WaitForAsync("calibration", step => step.Phase != "training", since);
        }
    }

    private string? CalibrationPhase() => Probe.Last(Prefix + "calibration")?.Json.Phase;
}
