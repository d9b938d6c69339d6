using EdgeEmo.Core.Engine;

namespace EdgeEmo.Core.Evaluation;

/// <summary>What is held out.</summary>
public enum Split
{
    /// <summary>
    /// The live protocol: each of a person's rounds in turn, played through the engine as one stream.
    /// </summary>
    Round,

    /// <summary>Each person in turn, played the same way.</summary>
    Subject,

    /// <summary>
    /// A random tenth of a person's seconds. Optimistic, because neighbouring seconds land on both sides.
    /// </summary>
    KFold,

    /// <summary>Each of a person's sittings in turn, played as one stream, as a profile is really used.</summary>
    Session,
}

/// <summary>How a method is tested.</summary>
/// <param name="Split">What is held out. Only whole rounds, sittings or people give an honest figure.</param>
public sealed record EvaluationOptions(Split Split = Split.Round)
{
    /// <summary>The smoothing with which held-out trials are played.</summary>
    public EngineOptions Engine { get; init; } = new();

    /// <summary>Whether everything is run again with the labels shuffled among whole trials.</summary>
    public bool HasControl { get; init; } = true;

    /// <summary>Learn from only this many seconds at the start of each trial.</summary>
    public int? TrainingSeconds { get; init; }
}
