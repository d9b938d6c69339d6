using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Fuzz;

/// <summary>Holds that every state can be published.</summary>
internal sealed class SoundStates : ISecondObserver
{
    /// <summary>Long enough for the match to be judged.</summary>
    public const int PlayedSeconds = 18;

    public EmotionState Last { get; private set; }

    public void OnSecond(in EmotionState state, EegWindow raw)
    {
        double?[] figures = [state.Confidence, state.Valence, state.Arousal];
        Finding.Unless(figures.OfType<double>().All(double.IsFinite), "A state holds a number that is not finite.");
        Last = state;
    }
}
