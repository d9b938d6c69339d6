using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// Who is in a study, and which recording is whose, at one moment. As in an export, the subject of a recording's trials
/// counts for more than that in its header, where release 0.1.0 kept only the ASCII letters of a name.
/// </summary>
public sealed class StudyRoster
{
    private readonly StudyFolder _study;
    private readonly Dictionary<string, string> _subjectsInTrials = [];
    private readonly Dictionary<string, string?> _subjectsInHeaders = [];
    private readonly Dictionary<string, string> _subjectsByCode = [];

    /// <param name="alsoKnown">A name that may be too long for a header, and in neither table.</param>
    /// <param name="warn">Told of a table that cannot be read, which then counts as empty.</param>
    public StudyRoster(StudyFolder study, string? alsoKnown, Action<string> warn)
    {
        _study = study;
        Participants = TryRead(new StudyParticipants(study).List, warn);
        var added = Participants.Select(row => row.Subject).ToList();
        var trials = TryRead(study.Trials.ListSubjects, warn);
        foreach (var subject in added.Union(trials.Select(trial => trial.Subject)).Append(alsoKnown).OfType<string>())
        {
            _subjectsByCode[PatientCode.Of(subject)] = subject;
        }

        Trials = [.. trials.Select(SpeltAsInHeader)];
        foreach (var trial in Trials)
        {
            _subjectsInTrials.TryAdd(trial.Recording, trial.Subject);
        }

        InTables = [.. added.Union(Trials.Select(trial => trial.Subject))];
    }

    public IReadOnlyList<StudyParticipant> Participants { get; }

    /// <summary>Those of the table of participants first.</summary>
    internal IReadOnlyList<string> InTables { get; }

    internal IReadOnlyList<TrialOfSubject> Trials { get; }

    /// <summary>Null for a recording that was made under no name.</summary>
    public string? SubjectOf(string recording) =>
        _subjectsInTrials.GetValueOrDefault(recording) ?? InHeaderOf(recording);

    private static IReadOnlyList<T> TryRead<T>(Func<IReadOnlyList<T>> read, Action<string> warn)
    {
        try
        {
            return read();
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            warn(unreadable.Message);
            return [];
        }
    }

    /// <summary>A table may have been typed in any letter case.</summary>
    private TrialOfSubject SpeltAsInHeader(TrialOfSubject trial) =>
        InHeaderOf(trial.Recording) is { } subject && subject.Equals(trial.Subject, StringComparison.OrdinalIgnoreCase)
            ? trial with
            {
                Subject = subject,
            }
            : trial;

    private string? InHeaderOf(string recording)
    {
        if (!_subjectsInHeaders.TryGetValue(recording, out var subject))
        {
            var written = PatientCode.SubjectIn(PatientOf(recording), knownSubjects: []);
            subject = written is null ? null : _subjectsByCode.GetValueOrDefault(written) ?? Names.Normalize(written);
            _subjectsInHeaders[recording] = subject;
        }

        return subject;
    }

    private string? PatientOf(string recording)
    {
        try
        {
            var extension = _study.Has(recording) ? StudyFolder.EegExtension : StudyFolder.EmptyExtension;
            using var file = _study.Files.OpenRead(_study.PathOf(recording + extension));
            var front = new byte[EdfFields.Patient.End.Value];
            file.ReadExactly(front);
            return front[0] == '0' ? Encoding.ASCII.GetString(front.AsSpan(EdfFields.Patient)) : null;
        }
        catch (Exception unreadable) when (Disk.IsFailure(unreadable))
        {
            return null;
        }
    }
}
