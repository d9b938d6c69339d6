using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Wearers;

internal static class TrialId
{
    private const ulong NineDigits = 1_000_000_000;

    /// <summary>It comes from the trial's EEG and label, so a repeated request never hits another trial.</summary>
    public static int Of(Trial trial) => (int)(Profile.FingerprintOf(trial) % NineDigits);
}
