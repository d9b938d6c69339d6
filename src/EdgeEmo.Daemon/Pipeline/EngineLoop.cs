using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Time;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>
/// The engine thread: drains the ring into the engine, and keeps the states coming while there is no EEG.
/// </summary>
internal sealed class EngineLoop(
    IEegSource source,
    SampleIntake intake,
    HeadsetFeed headset,
    EngineControl control,
    MethodSettings settings,
    IEnumerable<IEngineTap> taps,
    StateFeed states,
    HealthTracker health,
    TimeProvider clock,
    WallClock wallClock,
    ILogger<EngineLoop> log
) : ThreadService("engine"), ISecondObserver
{
    private static readonly TimeSpan OneSecond = TimeSpan.FromSeconds(1);

    /// <summary>Reports arrive unevenly, so a second of EEG may take a little longer than one.</summary>
    private static readonly TimeSpan LateSecond = TimeSpan.FromSeconds(1.25);

    private readonly IEngineTap[] _taps = [.. taps];
    private readonly long _start = clock.GetTimestamp();
    private EmotionEngine _engine = null!;
    private StreamFormat? _format;
    private ActiveModel? _applied;
    private string? _profile;
    private TimeSpan _silenceDue;
    private int _wearerChanges;
    private long _samples;
    private long _samplesBeforeSecond;
    private long _passes;
    private long _busyTicks;
    private long _eegSeconds;
    private long _silentSeconds;

    /// <summary>Grows at least once a second unless the thread has stalled.</summary>
    public long Passes => Volatile.Read(ref _passes);

    public long EegSeconds => Volatile.Read(ref _eegSeconds);

    /// <summary>The states that were published with no EEG behind them.</summary>
    public long SilentSeconds => Volatile.Read(ref _silentSeconds);

    public TimeSpan BusyTime => TimeSpan.FromTicks(Volatile.Read(ref _busyTicks));

    private TimeSpan Now => clock.GetElapsedTime(_start);

    private bool SecondTouchesPause => control.IsPaused || _samplesBeforeSecond < control.ResumedAtSample;

    public void OnSecond(in EmotionState state, EegWindow raw)
    {
        var now = wallClock.Read();
        var live = new LiveState(state, now.Time, _profile) { Uptime = now.Uptime, TouchesPause = SecondTouchesPause };
        _samplesBeforeSecond = _samples;
        foreach (var tap in _taps)
        {
            tap.OnSecond(live, raw);
        }

        states.Publish(live);
        _silenceDue = Now + LateSecond;
        Volatile.Write(ref _eegSeconds, _eegSeconds + 1);
    }

    protected override void Run(CancellationToken stop)
    {
        using var closing = stop.Register(intake.Close);
        ApplyModel(control.Active);
        _silenceDue = Now + OneSecond;
        while (!stop.IsCancellationRequested)
        {
            intake.WaitForSamples(_engine.SamplesUntilSecond, TimeUntilSilence());
            var woke = Now;
            ApplyControl();
            var hadSamples = Drain();
            Volatile.Write(ref _busyTicks, _busyTicks + (Now - woke).Ticks);
            if (Now >= _silenceDue)
            {
                FillSilence(hadSamples);
            }

            Volatile.Write(ref _passes, _passes + 1);
        }

        Drain();
    }

    private TimeSpan TimeUntilSilence()
    {
        // A wait counts whole milliseconds. Rounded down, it would end early and the loop would spin.
        var milliseconds = Math.Ceiling((_silenceDue - Now).TotalMilliseconds);
        return TimeSpan.FromMilliseconds(Math.Clamp(milliseconds, 0, LateSecond.TotalMilliseconds));
    }

    /// <summary>False when the ring was empty.</summary>
    private bool Drain()
    {
        // Only what is there now, so that a source which outruns the engine cannot keep it from its other duties.
        var count = intake.Ring.Count;
        for (var taken = 0; taken < count; taken++)
        {
            ref readonly var frame = ref intake.Ring.Peek();
            if (frame.Begins is { } format)
            {
                Begin(format);
            }

            foreach (var tap in _taps)
            {
                tap.OnSample(frame);
            }

            if (frame.LostBefore > 0)
            {
                _engine.Skip(frame.LostBefore);
            }

            _samples++;
            _engine.PushMotion(frame.Motion);
            _engine.Push(frame.Microvolts[.._format!.Montage.Count]);
            intake.Ring.Release();
        }

        return count > 0;
    }

    private void Begin(StreamFormat format)
    {
        var isSameHeadset = format.Montage.Equals(_format?.Montage) && format.RateHz == _format.RateHz;
        _format = format;
        _samplesBeforeSecond = _samples;
        if (isSameHeadset)
        {
            _engine.Interrupt();
        }
        else
        {
            _engine = new EmotionEngine(format, settings.Engine, this, _engine.Seconds) { MeasuresSignals = true };
            ApplyModel(_applied);
            _engine.Hold = control.Hold;
        }

        foreach (var tap in _taps)
        {
            tap.OnBegin(format, _engine);
        }
    }

    private void FillSilence(bool hadSamples)
    {
        _silenceDue = Now + OneSecond;

        // A slow replay, or a headset whose second is merely late, is no silence.
        var isStreaming = headset.Latest.Connection == Connection.Streaming;
        if (isStreaming && (hadSamples || !source.IsLive))
        {
            return;
        }

        var state = _engine.Silence(control.IsPaused ? Reason.Paused : Reason.NoHeadset);
        var live = new LiveState(state, wallClock.Now, _profile, HasEeg: false) { TouchesPause = SecondTouchesPause };
        foreach (var tap in _taps)
        {
            tap.OnSilence(live);
        }

        states.Publish(live);
        Volatile.Write(ref _silentSeconds, _silentSeconds + 1);
    }

    private void ApplyControl()
    {
        // The hold is read first: a calibration sets its model before it ends the hold.
        var hold = control.Hold;
        var active = control.Active;
        if (!ReferenceEquals(active, _applied))
        {
            ApplyModel(active);
        }

        var wearerChanges = control.WearerChanges;
        if (wearerChanges != _wearerChanges)
        {
            _wearerChanges = wearerChanges;
            _engine.ForgetWearer();
        }

        _engine.Hold = hold;
    }

    private void ApplyModel(ActiveModel? active)
    {
        _applied = active;
        var montage = _format?.Montage ?? active?.Model.Montage ?? Montage.Epoc;
        if (_format is null)
        {
            // Until a headset appears, an engine for the profile's own electrodes describes the silence.
            _engine = new EmotionEngine(new StreamFormat(montage, EegWindow.RateHz), settings.Engine, this);
        }

        try
        {
            _engine.Use(active?.Model ?? UncalibratedModel(montage));
            _profile = active?.Profile;
            health.Clear("model");
        }
        catch (InputException misfit)
        {
            _engine.Use(null);
            _profile = null;
            health.Report(
                "model",
                $"Profile '{active?.Profile}' does not fit this headset, so states are uncalibrated. {misfit.Message}"
            );
        }

        foreach (var note in _engine.Notes)
        {
            log.LogWarning("{Note}", note);
        }
    }

    private EmotionModel? UncalibratedModel(Montage montage)
    {
        try
        {
            return EmotionModel.Uncalibrated(settings.Options.Method, montage);
        }
        catch (InputException)
        {
            // Most methods need a calibration; until then the threshold method stands in.
            return null;
        }
    }
}
