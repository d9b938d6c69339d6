namespace EdgeEmo.Core.Readings;

/// <summary>Whether the eyes are open, as far as the alpha rhythm at the back of the head shows it.</summary>
public enum EyeState
{
    /// <summary>Alpha is at its usual level.</summary>
    Open,

    /// <summary>Alpha has stood out for a few seconds.</summary>
    Closed,
}

/// <summary>
/// What one second shows without any calibration. None of it is a feeling. A value is null where the electrodes or
/// the signal cannot give it. Band powers are in square microvolts, and are means of the usable electrodes.
/// </summary>
public readonly record struct SignalReadings
{
    /// <summary>The power below 4 Hz.</summary>
    public float? Delta { get; init; }

    /// <summary>The power from 4 to 8 Hz.</summary>
    public float? Theta { get; init; }

    /// <summary>The power from 8 to 13 Hz.</summary>
    public float? Alpha { get; init; }

    /// <summary>The power from 13 to 30 Hz.</summary>
    public float? Beta { get; init; }

    /// <summary>The power from 30 to 50 Hz.</summary>
    public float? Gamma { get; init; }

    /// <summary>The natural logarithm of right over left frontal alpha power.</summary>
    public float? AlphaAsymmetry { get; init; }

    /// <summary>It follows a change after a few seconds.</summary>
    public EyeState? Eyes { get; init; }

    /// <summary>How many blinks began in this second. Closing or opening the eyes counts as one.</summary>
    public int? Blinks { get; init; }

    /// <summary>The root mean square from 30 to 50 Hz, also of electrodes that muscle has made unusable.</summary>
    public float? MuscleMicrovolts { get; init; }

    /// <summary>The mean deviation of the motion sensor's readings, in the sensor's own counts.</summary>
    public float? MotionCounts { get; init; }
}
