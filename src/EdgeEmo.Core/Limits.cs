namespace EdgeEmo.Core;

/// <summary>Input beyond these is refused.</summary>
public static class Limits
{
    /// <summary>The size of one request to the daemon.</summary>
    public const int RequestBytes = 16 * 1024;

    /// <summary>How deeply a request's JSON may nest.</summary>
    public const int RequestDepth = 16;

    /// <summary>How many requests the daemon takes in one second.</summary>
    public const int RequestsPerSecond = 20;

    /// <summary>Characters in the name of a label, profile or device.</summary>
    public const int NameLength = 64;

    /// <summary>Different labels in one model.</summary>
    public const int Labels = 16;

    /// <summary>Seconds of EEG in all the trials of one model: two hours.</summary>
    public const int ProfileSeconds = 2 * 60 * 60;

    /// <summary>The fewest electrodes that a stream or a model may have.</summary>
    public const int MinElectrodes = 2;

    /// <summary>The most electrodes, so that a set of channels fits the bits of a <see cref="ulong"/>.</summary>
    public const int Electrodes = 64;

    /// <summary>The highest sampling rate.</summary>
    public const int RateHz = 2048;

    /// <summary>The length of one line of a text file.</summary>
    public const int TextLineBytes = 1024 * 1024;
}
