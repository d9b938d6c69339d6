using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>A recording that may be exported, with its trials.</summary>
/// <param name="Subject">Null if it names nobody.</param>
internal sealed record SourceRecording(string Path, TrialRow[] Trials, string? Subject)
{
    /// <summary>How many subjects its trials name. With more than one it is in nobody's own archive.</summary>
    public int SubjectsInTrials { get; init; }

    /// <summary>The names of all its files, where the study's folder has listed them.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Why its EEG cannot be read, or null.</summary>
    public string? Fault { get; init; }

    /// <summary>What was wrong with its rows of the trial table. Only an export that holds it may tell.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Beside(string extension) => System.IO.Path.ChangeExtension(Path, extension);

    public RecordingTime ReadTime() => new StudyTimes(System.IO.Path.GetDirectoryName(Path)!, Disk.Instance).Of(Name);

    /// <summary>
    /// Gives it to the subject that its trials name, as a researcher corrects a name in the table. A table may be typed
    /// in any letter case, so it takes the recorder's own spellings to tell P01 from p01.
    /// </summary>
    /// <param name="spellings">The subjects that headers and the table of participants name.</param>
    public SourceRecording WithSubjectOfTrials(List<string> spellings)
    {
        string SubjectOf(TrialRow trial)
        {
            var alike = spellings.FindAll(name => name.Equals(trial.Subject, StringComparison.OrdinalIgnoreCase));
            return alike.Find(name => name == Subject)
                ?? alike.Find(name => name == trial.WrittenSubject)
                ?? (alike is [var only] ? only : trial.Subject!);
        }

        var rows = Array.FindAll(Trials, trial => trial.Subject is not null);
        var named = rows.Select(SubjectOf).Distinct().ToList();
        var respelt = rows.Where(trial => named.Count == 1 && trial.WrittenSubject != named[0])
            .Take(1)
            .Select(trial =>
                trial.Fault($"{Names.Quote(trial.WrittenSubject!)} is taken for {Names.Quote(named[0])}.")
            );
        return this with
        {
            Subject = named.FirstOrDefault() ?? Subject,
            SubjectsInTrials = named.Count,
            Warnings = [.. Warnings, .. respelt.Select(fault => fault.Message)],
        };
    }
}
