namespace EdgeEmo.Core.Emotions;

/// <summary>Why a second has no emotion.</summary>
public enum Reason
{
    /// <summary>No samples are arriving.</summary>
    NoHeadset,

    /// <summary>The signal is usable, and the method needs a few more seconds of it.</summary>
    WarmingUp,

    /// <summary>Too many electrodes are flat, noisy or lost.</summary>
    PoorSignal,

    /// <summary>A calibration is recording, so nothing is classified.</summary>
    Calibrating,

    /// <summary>The wearer asked that nothing be classified.</summary>
    Paused,
}
