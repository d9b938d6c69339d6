using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// Adds up a study by subject. It reads no EEG, and remembers what it has counted, so asking again costs only the
/// headers and what was recorded since. It changes nothing, and is for one caller at a time.
/// </summary>
public sealed class StudyCensus(StudyFolder study)
{
    private const string QuestionOrigin = "question";

    private Dictionary<string, Counts> _counts = [];

    /// <summary>Everybody whom a table or a recording names.</summary>
    /// <param name="maxBytes">Once it has read this much of the states, it leaves older ones to the next call.</param>
    public IReadOnlyList<SubjectTally> Take(StudyRoster roster, long maxBytes)
    {
        var recordings = study.List();
        _counts = recordings.ToDictionary(each => each.Name, each => _counts.GetValueOrDefault(each.Name) ?? new());
        foreach (var recording in recordings.Reverse())
        {
            CountQuestions(recording.Name);
            maxBytes -= CountStates(recording.Name, mayRead: maxBytes > 0);
        }

        var recorded = recordings.ToLookup(recording => roster.SubjectOf(recording.Name));
        var trials = roster.Trials.ToLookup(trial => trial.Subject);
        var subjects = roster.InTables.Union(recorded.Select(group => group.Key).OfType<string>());
        return [.. subjects.Select(subject => TallyOf(subject, [.. recorded[subject]], trials[subject]))];
    }

    private static double? ShareOf(IEnumerable<StatesTally> states) =>
        states.Sum(each => (double)each.JudgedSeconds) is > 0 and var judged
            ? states.Sum(each => (double)each.UsableSeconds) / judged
            : null;

    private SubjectTally TallyOf(string subject, List<StoredRecording> recordings, IEnumerable<TrialOfSubject> trials)
    {
        var counts = recordings.ConvertAll(recording => _counts[recording.Name]);
        var states = counts.ConvertAll(each => each.States);
        var isComplete = counts.TrueForAll(each => each.AreStatesRead);

        // Release 0.1.0 wrote no table of questions, and kept only the answers.
        var earlyAnswers = trials.Count(trial =>
            trial.Origin == QuestionOrigin && _counts.GetValueOrDefault(trial.Recording) is { Asked: 0 }
        );
        return new SubjectTally(subject, recordings)
        {
            IsComplete = isComplete,
            UsableShare = isComplete ? ShareOf(states) : null,
            LatestUsableShare = isComplete ? ShareOf(states.Where(each => each.JudgedSeconds > 0).TakeLast(1)) : null,
            QuestionsAsked = earlyAnswers + counts.Sum(each => each.Asked),
            QuestionsAnswered = earlyAnswers + counts.Sum(each => each.Answered),
            Profiles = [.. states.SelectMany(each => each.Profiles).Reverse().Distinct().Reverse()],
            HasTrainedProfile = trials.Any(trial => trial.Origin != QuestionOrigin),
        };
    }

    /// <summary>Gives the number of bytes that it read.</summary>
    private long CountStates(string recording, bool mayRead)
    {
        var counts = _counts[recording];
        var path = study.PathOf(recording + StudyFolder.StatesExtension);
        var bytes = study.Files.SizeOf(path) ?? 0;
        if (bytes < counts.States.CountedBytes)
        {
            counts.States = new StatesTally();
        }

        var unreadBytes = bytes == counts.States.SeenBytes ? 0 : bytes - counts.States.CountedBytes;
        counts.AreStatesRead = mayRead || unreadBytes == 0;
        if (!mayRead || unreadBytes == 0)
        {
            return 0;
        }

        try
        {
            using var file = study.Files.OpenRead(path);
            counts.States.CountNewRows(file);
            return unreadBytes;
        }
        catch (Exception unreadable) when (Disk.IsFailure(unreadable))
        {
            // It may have been deleted since it was listed.
            return 0;
        }
    }

    private void CountQuestions(string recording)
    {
        var counts = _counts[recording];
        var file = new FileInfo(study.PathOf(recording + StudyQuestions.Extension));
        var version = file.Exists ? (file.Length, file.LastWriteTimeUtc) : default;
        if (version == counts.QuestionsVersion)
        {
            return;
        }

        counts.QuestionsVersion = version;
        try
        {
            var questions = StudyQuestions.Read(study, recording);
            counts.Asked = questions.Count;
            counts.Answered = questions.Count(question => question.Outcome == QuestionOutcome.Answered);
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            // The answers are then counted among the trials.
            counts.Asked = counts.Answered = 0;
        }
    }

    private sealed class Counts
    {
        public StatesTally States { get; set; } = new();

        public bool AreStatesRead { get; set; }

        public (long Bytes, DateTime Written) QuestionsVersion { get; set; }

        public int Asked { get; set; }

        public int Answered { get; set; }
    }
}
