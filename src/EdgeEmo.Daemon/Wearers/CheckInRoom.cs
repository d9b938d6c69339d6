using EdgeEmo.Core.Methods;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>Lets a full profile go on growing: its oldest check-ins make room, and no other trial ever does.</summary>
internal static class CheckInRoom
{
    /// <summary>Gives all the trials where even dropping every check-in would not be enough.</summary>
    /// <param name="trials">Oldest first.</param>
    /// <param name="isSmallEnough">Given the seconds of the trials that are left.</param>
    public static IReadOnlyList<Trial> Make(IReadOnlyList<Trial> trials, Func<int, bool> isSmallEnough)
    {
        var left = trials.ToList();
        while (!isSmallEnough(left.Sum(trial => trial.Eeg.Seconds)))
        {
            if (left.Find(trial => trial.IsCheckIn) is not { } oldest)
            {
                return trials;
            }

            left.RemoveAll(trial => trial.IsCheckIn && trial.Round == oldest.Round);
        }

        return left;
    }
}
