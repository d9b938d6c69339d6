namespace EdgeEmo.Core.Emotions;

/// <summary>Whether a signal is like the one that a model was calibrated on.</summary>
public enum ProfileMatch
{
    /// <summary>Too few seconds have been seen to tell.</summary>
    Checking,

    /// <summary>It differs from the calibration about as much as the calibration's own trials do.</summary>
    Good,

    /// <summary>Another person, another fit of the headset, or a state that the calibration did not hold.</summary>
    Poor,
}
