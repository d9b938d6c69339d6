namespace EdgeEmo.Core.Signal;

/// <summary>The likeliest reason why a signal is not usable EEG.</summary>
public enum SignalFault
{
    /// <summary>Most electrodes are too faint for a head.</summary>
    NotWorn,

    /// <summary>An electrode is flat, or swings far more than EEG does.</summary>
    LooseElectrode,

    /// <summary>Fast activity drowns the EEG, as a tense jaw, brow or neck gives.</summary>
    Muscle,

    /// <summary>There is mains hum and little else.</summary>
    Hum,

    /// <summary>The channels hold noise that no head gives.</summary>
    Noise,

    /// <summary>The channels are copies of one another, as when pads touch.</summary>
    TouchingPads,

    /// <summary>Too many samples did not arrive.</summary>
    LostSamples,
}
