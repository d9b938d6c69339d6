namespace EdgeEmo.Daemon.Wearers;

/// <summary>Work on the wearer's EEG that cannot go on through a pause.</summary>
internal interface IEndsOnPause
{
    /// <summary>The pause is answered only once this has completed.</summary>
    Task EndForPauseAsync();
}
