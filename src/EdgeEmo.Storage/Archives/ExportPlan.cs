using EdgeEmo.Core;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>Every recording of a study, and whose of them are wanted.</summary>
internal sealed class ExportPlan
{
    private const int MostShown = 10;

    /// <param name="subject">Null for everybody.</param>
    /// <param name="enrolled">Participants who may have no recording.</param>
    public ExportPlan(IReadOnlyList<SourceRecording> recordings, string? subject, IReadOnlyList<string> enrolled)
    {
        var spellings = recordings.Select(recording => recording.Subject).OfType<string>().Union(enrolled).ToList();
        Recordings = [.. recordings.Select(recording => recording.WithSubjectOfTrials(spellings))];
        Only = subject is null ? null : Find(Names.Normalize(subject).Trim(), enrolled);
    }

    /// <summary>Everybody's, oldest first.</summary>
    public IReadOnlyList<SourceRecording> Recordings { get; }

    /// <summary>The one subject that is wanted, as the study spells the name. Null for everybody.</summary>
    public string? Only { get; }

    /// <summary>Then links are followed, and a damaged recording is an error.</summary>
    public bool IsNamedByUser { get; init; }

    /// <summary>Names that a header may have been too short for.</summary>
    public static List<string> KnownNames(IEnumerable<TrialRow> trials, IEnumerable<string> enrolled, string? wanted)
    {
        var asked = wanted is null ? null : Names.Normalize(wanted).Trim();
        return
        [
            .. trials.Select(trial => trial.WrittenSubject).Concat(enrolled).Append(asked).OfType<string>().Distinct(),
        ];
    }

    /// <summary>Says whether the recording is wanted, and tells what there is to say of it if so.</summary>
    public bool Takes(SourceRecording recording, Action<string> warn)
    {
        if (Only is not null && !Mentions(recording, Only))
        {
            return false;
        }

        if (Only is not null && recording.SubjectsInTrials > 1)
        {
            warn($"{recording.Path} was left out, as the trial table gives it to more than one subject.");
            return false;
        }

        foreach (var warning in recording.Warnings)
        {
            warn(warning);
        }

        return true;
    }

    public bool Has(string path) => IsNamedByUser ? File.Exists(path) : PlainFile.Exists(path);

    /// <summary>Null for a file that is not there, or no longer.</summary>
    public Stream? Open(string path) => IsNamedByUser && Has(path) ? InputFile.Open(path) : PlainFile.Open(path);

    private static bool Mentions(SourceRecording recording, string subject) =>
        recording.Subject == subject
        || (recording.SubjectsInTrials > 1 && recording.Trials.Any(trial => trial.WrittenSubject == subject));

    private static string List(List<string> names)
    {
        var more = names.Count > MostShown ? $" and {names.Count - MostShown} more" : "";
        return string.Join(", ", names.Take(MostShown).Select(Names.Quote)) + more;
    }

    /// <summary>Another letter case will do only where it cannot mean anybody else.</summary>
    private string Find(string name, IEnumerable<string> enrolled)
    {
        var recorded = Recordings.Select(recording => recording.Subject).OfType<string>().Distinct().ToList();
        var alike = recorded
            .Union(enrolled)
            .Where(each => each.Equals(name, StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (alike.Count > 1 && !alike.Contains(name))
        {
            throw new InputException($"The subject {Names.Quote(name)} could be {List(alike)}. Give the exact name.");
        }

        var found = alike is [var only] ? only : name;
        if (recorded.Contains(found))
        {
            return found;
        }

        var choices = recorded.Count == 0 ? "No recording names a subject." : $"There are some of {List(recorded)}.";
        throw new InputException($"There is no recording of {Names.Quote(found)}. {choices}");
    }
}
