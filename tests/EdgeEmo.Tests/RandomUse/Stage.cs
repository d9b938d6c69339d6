using System.Diagnostics;
using System.Text;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>
/// A daemon with its headset and a real broker. Requests go straight to its router, as the page's and the button's do,
/// so they keep their order and arrive while the broker is away.
/// </summary>
internal sealed class Stage : IAsyncDisposable
{
    private const string FenceTopic = "fence";

    private static readonly TimeSpan OneSecond = TimeSpan.FromSeconds(1);

    private readonly Mosquitto _broker = new();
    private readonly Changes _progressed = new();
    private ManualResetEventSlim? _busy;
    private bool _isRecentringQueued;
    private int _reports;
    private int _fences;

    public Stage(Func<Stamp> stampNow)
    {
        Daemon = new HostedDaemon(_broker) { Replace = services => services.AddSingleton<IEegSource>(Headset!) };
        Headset = new StampedHeadset(Daemon.Clock, stampNow);
    }

    public HostedDaemon Daemon { get; }

    public StampedHeadset Headset { get; }

    public BrokerState Broker { get; private set; } = BrokerState.Down;

    public DaemonStatus Status => Get<StatusFeed>().Current;

    public CalibrationEvents Calibration => Get<CalibrationEvents>();

    public async Task StartAsync(string config)
    {
        await Daemon.LaunchAsync(config);
        Calibration.Progressed += _ =>
        {
            Interlocked.Increment(ref _reports);
            _progressed.Announce();
        };

        // The EEG begins once the first try at the broker has ended, which for a stalled one takes time.
        var tried = Get<MessageBus>().FirstConnectionAttempt;
        while (Broker == BrokerState.Stalled && await Task.WhenAny(tried, Task.Delay(10)) != tried)
        {
            Daemon.Clock.Advance(OneSecond);
        }

        // The first samples arrive.
        await Daemon.PassUnheardAsync(TimeSpan.FromMilliseconds(10));
    }

    public async Task SetBrokerAsync(BrokerState state)
    {
        if (state == BrokerState.Down)
        {
            _broker.Stop();
        }
        else if (Broker == BrokerState.Down)
        {
            await _broker.StartAsync();
            await Daemon.Probe.JoinAsync(_broker.Port);
        }

        if (state == BrokerState.Stalled || (state == BrokerState.Up && Broker == BrokerState.Stalled))
        {
            await _broker.Process.SignalAsync(state == BrokerState.Stalled ? "STOP" : "CONT");
        }

        Broker = state;
    }

    public Task<Response> SendAsync(Ask ask, bool isRemote) =>
        Get<RequestRouter>().HandleAsync(ask.Action, Encoding.UTF8.GetBytes(ask.Json), isRemote, hasToken: true);

    /// <summary>Takes the turn that all work on profiles waits for, and keeps it.</summary>
    public void BeginBusy()
    {
        var busy = _busy = new ManualResetEventSlim();
        _ = Get<ProfileService>()
            .DropTrialsAsync("nobody", _ =>
            {
                busy.Wait();
                return [];
            });
    }

    /// <summary>Lets the work on profiles go on, and waits until a job that has all its EEG has ended.</summary>
    public async Task FinishWorkAsync()
    {
        _busy?.Set();
        _busy = null;
        await WaitForCalibrationAsync(step =>
            step.Phase != CalibrationPhase.Training && !(_isRecentringQueued && step.IsCue)
        );
        _isRecentringQueued = false;
    }

    /// <summary>A calibration has taken this second in by the end, so that a story plays the same way again.</summary>
    public async Task PassSecondAsync()
    {
        var engine = Get<EngineLoop>();
        var (cue, reports, states, eegSeconds) = (Calibration.Progress, _reports, Daemon.StateCount, engine.EegSeconds);
        await Daemon.PassUnheardAsync(OneSecond);

        // A re-centring has no phase for training, and says nothing more until it has had its turn.
        _isRecentringQueued |=
            cue is { IsCue: true, Trials: null } && cue.RemainingSeconds <= engine.EegSeconds - eegSeconds;
        var dueReports = reports + Daemon.StateCount - states;
        await WaitForCalibrationAsync(step => !step.IsCue || _isRecentringQueued || _reports >= dueReports);
        if (_busy is null)
        {
            await FinishWorkAsync();
        }
    }

    /// <summary>Lets time pass until all that was said so far has been heard, and no fault is left.</summary>
    public async Task HearAsync(Func<string?> findFault, Func<Task> passSecond)
    {
        var fence = $"{++_fences}";
        string? Fault() => Daemon.Probe.Last(FenceTopic)?.Text == fence ? findFault() : "The daemon is not heard.";

        var start = Stopwatch.GetTimestamp();
        for (var patienceMs = 20; ; patienceMs = Math.Min(1000, patienceMs * 3 / 2))
        {
            Get<MessageBus>().PublishTo(FenceTopic, Encoding.UTF8.GetBytes(fence), Delivery.Event);
            for (var waitedMs = 0; waitedMs < patienceMs && Fault() is not null; waitedMs += 2)
            {
                await Task.Delay(2);
            }

            if (Fault() is not { } fault)
            {
                return;
            }

            Assert.True(Stopwatch.GetElapsedTime(start) < Wait.Deadline, fault);
            await passSecond();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _busy?.Set();
        _broker.Dispose();
        await Daemon.DisposeAsync();
    }

    private Task WaitForCalibrationAsync(Func<CalibrationProgress, bool> matches) =>
        _progressed.WaitUntilAsync(() => matches(Calibration.Progress), () => $"what follows {Calibration.Progress}");

    private T Get<T>()
        where T : notnull => Daemon.Services.GetRequiredService<T>();
}
