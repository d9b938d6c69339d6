using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Emotions;

/// <summary>
/// What is said about one second. A value type, so that it travels through queues without allocating.
/// </summary>
public readonly struct EmotionState
{
    /// <summary>The window's end in seconds of EEG, from 1.</summary>
    public long T { get; init; }

    /// <summary>The label with the highest score. Null exactly when there is a <see cref="Reason"/>.</summary>
    public string? Emotion { get; init; }

    /// <summary>Why there is no <see cref="Emotion"/>; null when there is one.</summary>
    public Reason? Reason { get; init; }

    /// <summary>For a poor signal: what most likely spoils it.</summary>
    public SignalFault? Cause { get; init; }

    /// <summary>All null in a pause, and without <see cref="Engine.EmotionEngine.MeasuresSignals"/>.</summary>
    public SignalReadings Signals { get; init; }

    /// <summary>The emotion that has last held for long enough to act on.</summary>
    public string? SteadyEmotion { get; init; }

    /// <summary>
    /// From -1 (unpleasant) to 1 (pleasant); null with no emotion, or when the calibration did not vary the axis.
    /// </summary>
    public float? Valence { get; init; }

    /// <summary>
    /// From -1 (calm) to 1 (aroused); null with no emotion, or when the calibration did not vary the axis.
    /// </summary>
    public float? Arousal { get; init; }

    /// <summary>-3, -2, -1, 1, 2 or 3, from the last five decisions.</summary>
    public int? Happiness { get; init; }

    /// <summary>The score of the <see cref="Emotion"/>, from 0 to 1; null with no emotion.</summary>
    public float? Confidence { get; init; }

    /// <summary>Every emotion that the model in use can give, in the order of <see cref="Scores"/>.</summary>
    public required IReadOnlyList<string> Labels { get; init; }

    /// <summary>Meaningful only with an <see cref="Emotion"/>.</summary>
    public LabelScores Scores { get; init; }

    /// <summary>From 0 to 1; null when there was no signal to judge.</summary>
    public float? Quality { get; init; }

    /// <summary>
    /// The second's signal is good enough to classify or to calibrate on, whether or not it was classified.
    /// </summary>
    public bool IsUsable { get; init; }

    /// <summary>Bit i is set when channel i of the stream carried no usable EEG.</summary>
    public ulong BadChannels { get; init; }

    /// <summary>How far the model in use has been checked. It is unverified while the match is poor.</summary>
    public Trust Trust { get; init; }

    /// <summary>Whether the signal is like the model's calibration; null with no calibration or no emotion.</summary>
    public ProfileMatch? Match { get; init; }

    /// <summary>The name of the method in use, such as <c>tangent-knn</c> or <c>threshold</c>.</summary>
    public required string Method { get; init; }

    /// <summary>The value of each figure in <see cref="FigureCatalog"/>.</summary>
    internal FigureValues Figures { get; init; }
}
