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
    bool IsAsking,
    bool IsSignalLost
)
{
    /// <summary>
    /// The place of the cue's label in the calibration's list, from 1; 0 for the plain rest of a re-centring.
    /// </summary>
    public static int LabelNumber(CalibrationProgress cue)
    {
        var label = cue.Label ?? cue.NextLabel;
        for (var number = cue.Labels.Count; number > 0; number--)
        {
            if (cue.Labels[number - 1] == label)
            {
                return number;
            }
        }

        return 0;
    }

    /// <summary>The most urgent thing comes first.</summary>
    public Scene ToScene(Palette palette)
    {
        if (IsPaused)
        {
            return new Scene(Patterns.Paused);
        }

        if (Progress.Phase == CalibrationPhase.Training)
        {
            return new Scene(Patterns.Training);
        }

        if (State.Reason == Reason.NoHeadset)
        {
            return new Scene(Patterns.NoHeadset);
        }

        return Progress.Phase switch
        {
            CalibrationPhase.Rest or CalibrationPhase.Trial when IsSignalLost => new Scene(Patterns.PoorContact),
            CalibrationPhase.Rest => Cue(Patterns.Rest(LabelNumber(Progress)), palette),
            CalibrationPhase.Trial => Cue(Patterns.Trial, palette),
            CalibrationPhase.Rating => Cue(Patterns.Rating, palette),
            _ => OutsideCalibration(palette),
        };
    }

    private Scene OutsideCalibration(Palette palette)
    {
        // It hides the mood too, which would suggest an answer.
        if (IsAsking)
        {
            return new Scene(Patterns.Question);
        }

        if (State.Reason == Reason.PoorSignal)
        {
            return new Scene(Patterns.PoorContact);
        }

        if (State.Match == ProfileMatch.Poor)
        {
            return new Scene(Patterns.PoorMatch);
        }

        if (palette.ColorOf(State) is not { } color)
        {
            return new Scene(Patterns.WarmingUp);
        }

        var plainColor = palette.ColorOf(State.SteadyEmotion ?? State.Emotion!, State.Labels);
        return new Scene(IsRecording ? Patterns.Recording : Patterns.Mood, color, plainColor, IsMood: true);
    }

    private Scene Cue(Pattern pattern, Palette palette)
    {
        var label = Progress.Label ?? Progress.NextLabel;
        var color = label is null ? default : palette.ColorOf(label, Progress.Labels);
        return new Scene(pattern, color, color);
    }
}
