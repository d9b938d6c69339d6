using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Participants;

/// <summary>
/// Describes each participant. It only reads, and never on the recorder's thread. For one caller at a time.
/// </summary>
internal sealed class ParticipantList(
    StudyFolder study,
    StudyCensus census,
    ProfileStore profiles,
    Verdicts verdicts,
    WearerService wearers
)
{
    /// <summary>The states of about two days of recording.</summary>
    private const long StatesBytesPerRequest = 32 * 1024 * 1024;

    private const int ShareDecimals = 3;

    public static InputException Unknown(string name, IEnumerable<string> names) =>
        new(
            $"There is no participant {Names.Quote(name)}.{Names.Suggestion(name, names)} "
                + "The participants request alone lists them."
        );

    public ParticipantsReply Read()
    {
        string? problem = null;
        var present = wearers.Current.Subject;
        var roster = new StudyRoster(study, present, unreadable => problem = unreadable);
        var tallies = census.Take(roster, StatesBytesPerRequest).ToList();
        if (present is not null && !tallies.Exists(tally => tally.Subject == present))
        {
            tallies.Add(new SubjectTally(present, []) { IsComplete = true });
        }

        var stored = profiles.Names();
        verdicts.KeepOnly(stored);
        var rows = roster.Participants.ToDictionary(row => row.Subject);
        var listed = tallies.ConvertAll(tally =>
        {
            var alike = tallies.Find(other => BidsSpelling.Confuses(tally.Subject, other.Subject))?.Subject;
            return Describe(tally, rows.GetValueOrDefault(tally.Subject), ProfileOf(tally, stored), alike);
        });
        return new(listed, Counting: tallies.Exists(tally => !tally.IsComplete), problem, Withdrawn: null);
    }

    private static string? ProfileOf(SubjectTally tally, IReadOnlyList<string> stored)
    {
        var trained = tally.HasTrainedProfile ? tally.Profiles.TakeLast(1) : [];
        return trained.Prepend(tally.Subject).FirstOrDefault(stored.Contains);
    }

    private static double? Rounded(double? share) => share is { } value ? Math.Round(value, ShareDecimals) : null;

    private ListedParticipant Describe(SubjectTally tally, StudyParticipant? row, string? profile, string? alike) =>
        new(
            tally.Subject,
            row?.ConsentTime,
            row?.TimeSource ?? TimeSource.Unknown,
            tally.Recordings.Count,
            (long)Math.Round(tally.Recordings.Sum(recording => recording.Seconds)),
            Rounded(tally.UsableShare),
            Rounded(tally.LatestUsableShare),
            tally.QuestionsAsked,
            tally.QuestionsAnswered,
            profile,
            profile is null ? Trust.Uncalibrated : verdicts.Of(profile),
            alike
        );
}
