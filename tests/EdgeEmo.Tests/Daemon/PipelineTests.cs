using System.Threading.Channels;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Devices.Simulation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Daemon;

public sealed class PipelineTests
{
    private static readonly StreamFormat Epoc = new(Montage.Epoc, 128);

    [Fact]
    public async Task ALiveSourceIsNeverBlockedAndWhatOverrunsBecomesAGap()
    {
        await using var rig = new PipelineRig(new SilentDongle());
        var intake = rig.Get<SampleIntake>();
        intake.Begin(Epoc);
        for (var sample = 0; sample < SampleIntake.RingSamples + 100; sample++)
        {
            intake.Sample(new float[14]);
        }

        Assert.Equal(100, intake.Ring.Overruns);
        while (intake.Ring.TryRead(out var frame))
        {
            Assert.Equal(0, frame.LostBefore);
        }

        intake.Sample(new float[14]);
        Assert.Equal(100, intake.Ring.Peek().LostBefore);
    }

    [Fact]
    public async Task AnOutputThatIsStuckOrThrowsDoesNotHoldUpTheEngine()
    {
        await using var rig = new PipelineRig(new SimulatedSource(seed: 1), services =>
            services.AddSingleton<BrokenOutput>()
        );
        using var stuck = rig.Get<StateFeed>().Subscribe("stuck");
        await rig.StartAsync<BrokenOutput>();
        await rig.StartEegAsync();
        var health = rig.Get<HealthTracker>();
        await Wait.UntilAsync(
            () => health.Drops["stuck"].Count > 100 && health.Problems.ContainsKey("lamp"),
            "drops and a problem"
        );
        Assert.Contains("unplugged", health.Problems["lamp"]);
    }

    [Fact]
    public async Task TheWatchdogIsFedWithNoHeadsetButNotOnceTheEngineStalls()
    {
        using var staller = new Staller();
        await using var rig = new PipelineRig(new SilentDongle(), services =>
            services.AddSingleton<IEngineTap>(staller)
        );
        var clock = new FakeTimeProvider();
        var notifier = new CountingNotifier();
        var engine = rig.Get<EngineLoop>();
        var checks = 0;
        long ReadProgress()
        {
            Interlocked.Increment(ref checks);
            return engine.Passes;
        }

        using var watchdog = new Watchdog(TimeSpan.FromSeconds(30), ReadProgress, notifier, clock);
        async Task CheckAsync()
        {
            var before = Volatile.Read(ref checks);
            clock.Advance(TimeSpan.FromSeconds(10));
            await Wait.UntilAsync(() => Volatile.Read(ref checks) > before, "the watchdog's check");
        }

        await watchdog.StartAsync(CancellationToken.None);
        await rig.StartEegAsync();
        await Wait.UntilAsync(() => engine.Passes > 0, "a pass");
        await CheckAsync();
        await Wait.UntilAsync(() => notifier.Count == 1, "the watchdog to be fed");

        await staller.StallAsync();
        await CheckAsync();
        await CheckAsync();
        var fedAtStall = notifier.Count;
        await CheckAsync();
        await CheckAsync();
        staller.Release();
        Assert.Equal(fedAtStall, notifier.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public async Task AWallClockSteppingByADayChangesNeitherTheStatesNorACalibration(int days)
    {
        var clock = new SteppingClock(TimeSpan.FromDays(days));
        using var turnstile = new Turnstile();
        await using var rig = new PipelineRig(new SimulatedSource(seed: 1), services =>
            services.AddSingleton<TimeProvider>(clock).AddSingleton<IEngineTap>(turnstile)
        );
        rig.Get<ReplayPace>().Speed = 100;
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        using var states = rig.Get<StateFeed>().Subscribe("test");
        var trials = new List<KeptTrial>();
        var phases = Channel.CreateUnbounded<CalibrationPhase>();
        rig.Get<CalibrationEvents>().TrialKept += trials.Add;
        rig.Get<CalibrationEvents>().Progressed += progress => phases.Writer.TryWrite(progress.Phase);
        await rig.StartAsync<PresentWearer>();
        await rig.StartEegAsync();
        try
        {
            turnstile.Admit(seconds: 20);
            for (var t = 1; t <= 20; t++)
            {
                var live = await states.NextAsync(deadline.Token);
                t -= live.HasEeg ? 0 : 1;
                Assert.Equal(t, live.State.T);
            }

            var request = """{"labels":["calm","sad"],"rounds":2,"seconds":10,"rest_seconds":1}"""u8.ToArray();
            await rig.Get<RequestRouter>().HandleAsync("calibrate", request);
            while (await phases.Reader.ReadAsync(deadline.Token) != CalibrationPhase.Done)
            {
                turnstile.Admit(seconds: 1);
            }
        }
        finally
        {
            turnstile.Open();
        }

        Assert.Equal([10, 10, 10, 10], trials.Select(trial => trial.ToT - trial.FromT));
    }

    [Fact]
    public void EegFromMoreThanFiveMinutesAgoCannotBeLabelled()
    {
        var clock = new FakeTimeProvider();
        var history = new EegHistory(clock);
        history.OnBegin(Epoc, null!);
        for (var t = 1; t <= 10; t++)
        {
            var state = new EmotionState
            {
                T = t,
                IsUsable = true,
                Labels = [],
                Method = "",
                Reason = t > 8 ? Reason.Paused : null,
            };
            history.OnSecond(new LiveState(state, null, null), new EegWindow(Montage.Epoc));
        }

        var (clip, usableSeconds) = history.Cut(0, 10);
        Assert.Equal(8, usableSeconds);
        Assert.True(float.IsNaN(clip.Microvolts[^1]), "A paused second was kept.");
        clock.Advance(TimeSpan.FromMinutes(6));
        Assert.Equal(0, history.Cut(0, 10).UsableSeconds);
    }

    private sealed class SilentDongle : IEegSource
    {
        public string Kind => "dongle";

        public bool IsLive => true;

        public void Run(IEegSink sink, CancellationToken stop) => stop.WaitHandle.WaitOne();
    }

    private sealed class BrokenOutput(StateFeed states, HealthTracker health) : StateConsumer("lamp", states, health)
    {
        protected override void OnState(in LiveState live) => throw new IOException("unplugged");
    }

    private sealed class Staller : IEngineTap, IDisposable
    {
        private readonly ManualResetEventSlim _mayRun = new(true);
        private volatile bool _isStalled;

        public Task StallAsync()
        {
            _mayRun.Reset();
            return Wait.UntilAsync(() => _isStalled, "the engine to stall");
        }

        public void Release() => _mayRun.Set();

        public void OnSilence(in LiveState live)
        {
            _isStalled = !_mayRun.IsSet;
            _mayRun.Wait(Wait.Deadline);
        }

        public void Dispose() => _mayRun.Dispose();
    }

    /// <summary>Keeps the engine from running so far ahead of its readers that they lose seconds.</summary>
    private sealed class Turnstile : IEngineTap, IDisposable
    {
        private readonly SemaphoreSlim _admitted = new(0);

        public void Admit(int seconds) => _admitted.Release(seconds);

        public void Open() => Admit(int.MaxValue / 2);

        public void OnSecond(in LiveState live, EegWindow raw) => _admitted.Wait(Wait.Deadline);

        public void Dispose() => _admitted.Dispose();
    }

    private sealed class CountingNotifier : ISystemdNotifier
    {
        public int Count { get; private set; }

        public bool IsEnabled => true;

        public void Notify(ServiceState state) => Count += state.ToString() == "WATCHDOG=1" ? 1 : 0;
    }

    /// <summary>The date jumps on every reading, while the monotonic clock runs true.</summary>
    private sealed class SteppingClock(TimeSpan step) : TimeProvider
    {
        private int _readings;

        public override DateTimeOffset GetUtcNow() =>
            base.GetUtcNow() + (step * (Interlocked.Increment(ref _readings) % 2));
    }
}
