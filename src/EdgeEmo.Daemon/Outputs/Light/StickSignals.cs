using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Tells whoever has plugged in a USB stick when to pull it. The outcome shows until they do.</summary>
internal sealed class StickSignals
{
    private CopiesMessage? _copies;

    /// <summary>Gives the notice that the change calls for, if any. How things stood at the start is no news.</summary>
    public Pattern? Follow(CopiesMessage copies)
    {
        var before = _copies;
        _copies = copies;
        if (before is null || before.Stick == copies.Stick)
        {
            return null;
        }

        return copies.Stick.Phase switch
        {
            CopyPhase.Done when copies.Plugged => Patterns.StickDoneBeeps,
            CopyPhase.Failed when copies.Plugged => Patterns.StickFailedBeeps,
            CopyPhase.Failed when before.Stick.Phase != CopyPhase.Refused => Patterns.Failed,
            CopyPhase.Refused => Patterns.Refused,
            _ => null,
        };
    }

    /// <summary>Null unless the stick has something to say. A calibration's cues come first.</summary>
    public Scene? SceneOver(in SceneChoice choice)
    {
        var isGuiding =
            choice.Progress.Phase is CalibrationPhase.Rest or CalibrationPhase.Trial or CalibrationPhase.Rating;
        var pattern =
            _copies is not { Plugged: true } || isGuiding
                ? null
                : _copies.Stick.Phase switch
                {
                    CopyPhase.Copying => Patterns.StickBusy,
                    CopyPhase.Done => Patterns.StickDone,
                    CopyPhase.Failed => Patterns.StickFailed,
                    _ => null,
                };

        // A pause keeps the lamps off, whatever happens.
        return pattern is null ? null : new Scene(choice.IsPaused ? pattern with { Still = default(Rgb) } : pattern);
    }
}
