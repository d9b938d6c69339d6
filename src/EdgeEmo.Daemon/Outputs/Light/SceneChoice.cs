using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Everything that decides what the light shows.</summary>
/// <param name="IsSignalLost">For long enough to spoil a calibration's trial.</param>
internal readonly record struct SceneChoice(
    EmotionState State,
    CalibrationProgress Progress,
    bool IsPaused,
    bool IsRecording,
    bool IsSignalLost
)
{
    /// <summary>The place of the cue's label in the calibration's list, from 1; 0 for the plain rest of a re-centring.</summary>
    public static int LabelNumber(CalibrationProgress cue)
    {
        var number = cue.Labels.Count;
        while (number > 0 && cue.Labels[number - 1] != (cue.Label ?? cue.NextLabel))
        {
            number--;
        }

        return number;
    }

    public Scene ToScene(Palette palette) =>
        (Progress.Phase, State.Reason) switch
        {
            _ when IsPaused => new(Patterns.Paused),
            (CalibrationPhase.Training, _) => new(Patterns.Training),
            (_, Reason.NoHeadset) => new(Patterns.NoHeadset),
            (CalibrationPhase.Rest or CalibrationPhase.Trial, _) when IsSignalLost => new(Patterns.PoorContact),
            (CalibrationPhase.Rest, _) => Cue(Patterns.Rest(LabelNumber(Progress)), palette),
            (CalibrationPhase.Trial, _) => Cue(Patterns.Trial, palette),
            (CalibrationPhase.Rating, _) => Cue(Patterns.Rating, palette),
            (_, Reason.PoorSignal) => new(Patterns.PoorContact),
            _ when palette.ColorOf(State) is { } color => new(
                IsRecording ? Patterns.Recording : Patterns.Mood,
                color,
                palette.ColorOf(State.SteadyEmotion ?? State.Emotion!, State.Labels),
                IsMood: true
            ),
            _ => new(Patterns.WarmingUp),
        };

    private Scene Cue(Pattern pattern, Palette palette)
    {
        var color = (Progress.Label ?? Progress.NextLabel) is { } label
            ? palette.ColorOf(label, Progress.Labels)
            : default;
        return new Scene(pattern, color, color);
    }
}
