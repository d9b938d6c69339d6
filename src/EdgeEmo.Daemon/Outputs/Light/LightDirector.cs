using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Tells every light, lamp and buzzer what the daemon is doing.</summary>
internal sealed class LightDirector(
    LightSettings settings,
    OutputContext context,
    Palette palette,
    StateFeed states,
    CalibrationEvents calibration,
    StatusFeed status,
    RecordingFeed recording
) : StateConsumer("light", states, context.Health)
{
    private const int LostAfterSeconds = 3;

    private readonly Lock _gate = new();

    /// <summary>Lamps listen to the broker, so they exist before it is reached; devices open at the start.</summary>
    private IIndicator[] _indicators = [.. settings.Lamps.Select(lamp => new MqttLamp(lamp, context))];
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
        foreach (var open in settings.Devices)
        {
            var device = open(context);
            _indicators = [.. _indicators, device];
        }

        calibration.Progressed += OnProgress;
        calibration.CueBegan += (cue, _) => OnCue(cue);
        status.Changed += _ => Direct();
        Direct();
        return base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        foreach (var indicator in _indicators)
        {
            indicator.Dispose();
        }

        return base.StopAsync(cancellationToken);
    }

    public void Announce(Pattern notice)
    {
        foreach (var indicator in _indicators)
        {
            indicator.Announce(notice);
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
                isSignalLost
            );
            var scene = choice.ToScene(palette);
            foreach (var indicator in _indicators)
            {
                indicator.Show(scene);
            }
        }
    }
}
