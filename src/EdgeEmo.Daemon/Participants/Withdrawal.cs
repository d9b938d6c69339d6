using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Participants;

/// <summary>
/// Deletes all that the device holds of one participant. What lists them goes last, so after a kill or a failure they
/// are still listed, and withdrawing them again does the rest.
/// </summary>
internal sealed class Withdrawal(
    StudyFolder study,
    StudyCensus census,
    ProfileStore profiles,
    WearerService wearers,
    RecorderThread thread,
    Recorder recorder,
    RecordingChain chain
)
{
    public async Task<WithdrawalReport> RunAsync(string name)
    {
        var before = wearers.Current;
        var isWearer = before.Subject == name || (before.Name == name && !before.IsGuess && profiles.Exists(name));
        if (isWearer)
        {
            // They may still have the headset on, and must not go on being recorded under no name.
            await Task.WhenAll(thread.RunSurelyAsync(recorder.Stop), wearers.ChooseAsync(null));
        }

        // A file that a change of wearer has just ended is complete after this.
        await thread.RunSurelyAsync(() => { });
        var tallies = await Task.Run(() => census.Take(new StudyRoster(study, name, Refuse), long.MaxValue));
        var stored = profiles.Names();
        var own = tallies.FirstOrDefault(tally => tally.Subject == name);
        if (own is null && !isWearer && !stored.Contains(name))
        {
            throw ParticipantList.Unknown(name, tallies.Select(tally => tally.Subject));
        }

        own ??= new SubjectTally(name, []);
        var isShared = IsProfileShared(name, tallies);
        if (!isShared && ProfileStore.IsName(name))
        {
            await wearers.EraseProfileAsync(name);
        }

        var erasure = new StudyErasure(study, name);
        foreach (var recording in own.Recordings)
        {
            // One at a time, so that another participant's EEG is written in between.
            await OnRecorderAsync(() => Erase(recording.Name, erasure));
        }

        await OnRecorderAsync(erasure.EraseRows);
        var used = isWearer && !before.BorrowsProfile ? own.Profiles.Append(before.Profile) : own.Profiles;
        var others = used.OfType<string>().Where(profile => MayHoldTheirEeg(profile, own, tallies, stored));
        var kept = (isShared ? others.Prepend(name) : others.Except([name])).Intersect(stored);
        return new WithdrawalReport(name, own.Recordings.Count, [.. kept], isWearer);
    }

    private static void Refuse(string problem) =>
        throw new InputException($"Nothing was deleted, as a table of the study cannot be read. {problem}");

    /// <summary>Another participant's own profile may have given their states, but took none of their EEG.</summary>
    private static bool MayHoldTheirEeg(
        string profile,
        SubjectTally own,
        IReadOnlyList<SubjectTally> tallies,
        IReadOnlyList<string> stored
    ) => tallies.All(tally => tally.Subject != profile) || (own.HasTrainedProfile && !stored.Contains(own.Subject));

    /// <summary>Somebody else has chosen the profile of this name, or has trained it and used no other since.</summary>
    private bool IsProfileShared(string name, IReadOnlyList<SubjectTally> tallies)
    {
        var now = wearers.Current;
        var isChosen = now.Profile == name && now.Name != name && !now.BorrowsProfile;
        return isChosen
            || tallies.Any(other =>
                other.Subject != name && other.HasTrainedProfile && other.Profiles is [.., var last] && last == name
            );
    }

    private void Erase(string recording, StudyErasure erasure)
    {
        if (recording == chain.Name)
        {
            throw new InputException(
                $"{recording} is still being recorded, so the withdrawal is not complete. Send it again."
            );
        }

        erasure.EraseRecording(recording);
    }

    private Task<bool> OnRecorderAsync(Action work) =>
        thread.AskAsync(() =>
        {
            work();
            return Task.FromResult(true);
        });
}
