namespace EdgeEmo.Core.Engine;

/// <summary>Why the engine judges the signal but does not classify it.</summary>
public enum Hold
{
    /// <summary>Seconds are classified as usual.</summary>
    None,

    /// <summary>States give the reason <see cref="Emotions.Reason.Calibrating"/>.</summary>
    Calibrating,

    /// <summary>States give the reason <see cref="Emotions.Reason.Paused"/>.</summary>
    Paused,
}
