using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Tells every light, lamp and buzzer what the daemon is doing.</summary>
internal sealed class LightDirector(
    Live<OutputSettings> settings,
    OutputContext context,
    Live<Palette> palette,
    StateFeed states,
    CalibrationEvents calibration,
    StatusFeed status,
    CopyWatch copies,
    RecordingFeed recording,
    QuestionFeed questions
) : StateConsumer("light", states, context.Health, startsIdle: true), IOutputGroup
{
    private const int LostAfterSeconds = 3;

    private readonly Lock _gate = new();
    private readonly StickSignals _stick = new();

    /// <summary>Lamps listen to the broker, so they exist before it is reached; devices open at the start.</summary>
    private readonly OpenIndicators _indicators = WithLampsOpen(settings.Value.Light, context);
    private (string Name, Scene Scene)? _tryout;
    private EmotionState _state = new()
    {
        Reason = Reason.NoHeadset,
        Labels = [],
        Method = "",
    };
    private CalibrationProgress _progress = calibration.Progress;
    private CalibrationPhase _phaseBeforeCue;
    private int _unusableSeconds;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        questions.Changed += OnQuestion;
        calibration.Progressed += OnProgress;
        calibration.CueBegan += (cue, _) => OnCue(cue);
        status.Changed += _ => Direct();
        copies.Changed += OnCopies;
        Open(settings.Value);
        return base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _indicators.KeepOnly(new LightSettings(Devices: [], Lamps: []));
        }

        return base.StopAsync(cancellationToken);
    }

    public void Close(OutputSettings next, bool leavesBroker)
    {
        lock (_gate)
        {
            _indicators.KeepOnly(leavesBroker ? next.Light with { Lamps = [] } : next.Light);
        }
    }

    public void Open(OutputSettings next)
    {
        lock (_gate)
        {
            _indicators.OpenLamps(next.Light);
            _indicators.OpenDevices(next.Light);
            if (_indicators.All.Length > 0)
            {
                TakeStates();
            }

            Direct();
        }
    }

    public void Announce(Pattern notice)
    {
        foreach (var (_, indicator) in _indicators.All)
        {
            indicator.Announce(notice);
        }
    }

    /// <summary>One of them shows this colour until <see cref="EndTryout"/>. A buzzer beeps instead.</summary>
    public void TryOut(string name, Rgb color)
    {
        lock (_gate)
        {
            _tryout = (name, new Scene(Patterns.Tryout, color, color));
            Direct();
            if (color.Peak > 0)
            {
                _indicators.All.First(open => open.Name == name).Indicator.Announce(Patterns.TryoutBeep);
            }
        }
    }

    public void EndTryout()
    {
        lock (_gate)
        {
            _tryout = null;
            Direct();
        }
    }

    protected override void OnState(in LiveState live)
    {
        lock (_gate)
        {
            _state = live.State;
            var needsSignal = _progress.Phase is CalibrationPhase.Rest or CalibrationPhase.Trial;
            _unusableSeconds = needsSignal && !_state.IsUsable ? _unusableSeconds + 1 : 0;
            if (_unusableSeconds == LostAfterSeconds)
            {
                Announce(Patterns.SignalLost);
            }

            Direct();
        }
    }

    private static OpenIndicators WithLampsOpen(LightSettings light, OutputContext context)
    {
        var indicators = new OpenIndicators(context);
        indicators.OpenLamps(light);
        return indicators;
    }

    private void OnQuestion()
    {
        Direct();
        if (questions.Open is not null)
        {
            Announce(Patterns.QuestionAsked);
        }
    }

    private void OnCue(CalibrationProgress cue)
    {
        lock (_gate)
        {
            if (cue.Phase == CalibrationPhase.Rating)
            {
                Announce(Patterns.RatingBegins);
                return;
            }

            // The rest names the label, so that every trial starts with the same sound. With no rest, the trial must.
            var isNamedAlready = cue.Phase == CalibrationPhase.Trial && _phaseBeforeCue == CalibrationPhase.Rest;
            var labelNumber = isNamedAlready ? 0 : SceneChoice.LabelNumber(cue);
            Announce(Patterns.CueBegins(labelNumber, isMeasured: cue.NextLabel is null));
        }
    }

    private void OnProgress(CalibrationProgress progress)
    {
        lock (_gate)
        {
            var outcome = progress.Phase switch
            {
                CalibrationPhase.Done => progress.Report?.Trust == Trust.Verified
                    ? Patterns.Verified
                    : Patterns.Unverified,
                CalibrationPhase.Failed => Patterns.Failed,
                CalibrationPhase.Cancelled => Patterns.Cancelled,
                _ => null,
            };
            if (outcome is not null && progress.Phase != _progress.Phase)
            {
                Announce(outcome);
            }

            _phaseBeforeCue = _progress.Phase;
            _progress = progress;
            Direct();
        }
    }

    private void OnCopies(CopiesMessage message)
    {
        lock (_gate)
        {
            var notice = _stick.Follow(message);
            Direct();
            if (notice is not null)
            {
                Announce(notice);
            }
        }
    }

    private void Direct()
    {
        lock (_gate)
        {
            var isSignalLost = _unusableSeconds >= LostAfterSeconds;
            var choice = new SceneChoice(
                _state,
                _progress,
                status.Current.IsPaused,
                recording.IsRecording,
                IsAsking: questions.Open is not null,
                isSignalLost
            );
            var scene = _stick.SceneOver(choice) ?? choice.ToScene(palette.Value);
            foreach (var (name, indicator) in _indicators.All)
            {
                indicator.Show(_tryout is { } tryout && tryout.Name == name && !choice.IsPaused ? tryout.Scene : scene);
            }
        }
    }
}
