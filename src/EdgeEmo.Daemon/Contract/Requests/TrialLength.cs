namespace EdgeEmo.Daemon.Contract;

/// <summary>How long a trial may be.</summary>
internal static class TrialLength
{
    public const int MinSeconds = 3;
    public const int UsualSeconds = 30;

    /// <summary>The daemon keeps this much EEG to cut trials from.</summary>
    public const int MaxSeconds = 300;
}
