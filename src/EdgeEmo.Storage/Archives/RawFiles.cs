using System.Globalization;
using EdgeEmo.Core;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>A study's files under their own names, so that the unpacked archive is a study folder again.</summary>
internal sealed class RawFiles(StudyFolder study, ExportPlan plan, IArchiveTarget target, Action<string> warn)
{
    public const string Readme =
        "A study folder of EdgeEmo. recordings.csv says whose each recording is, when it began, and where that time\n"
        + "came from. The time in a file's name is what the device's clock said then, and may be wrong.\n"
        + "'edgeemo export', 'evaluate' and 'train' read this folder or its trials.csv.\n";

    private const string TimeHeading = "time";

    private static readonly string[] IndexHeadings = ["file", "subject", "start", "time_source", "seconds"];

    private readonly Dictionary<string, Added> _added = [];

    public void Write()
    {
        // Opened first, so that no row names EEG that came later; written last, so that none names a deleted file.
        var trialsPath = study.PathOf(StudyTrials.FileName);
        using var trials = plan.Has(trialsPath) ? TryOpenTrials(trialsPath) : null;
        foreach (var recording in plan.Recordings.Where(recording => plan.Takes(recording, warn)))
        {
            AddRecording(recording);
        }

        if (trials is not null)
        {
            var planned = plan.Recordings.Select(recording => recording.Name).ToHashSet();
            target.Add(StudyTrials.FileName, copy => TableCopy.Write(trials, copy, row => KeepTrial(row, planned)));
        }
        else if (plan.Only is null)
        {
            AddAsItIs(StudyTrials.FileName);
        }

        AddParticipants();
        target.Add("recordings.csv", WriteIndex);
    }

    private DelimitedReader? TryOpenTrials(string path)
    {
        try
        {
            return TableCopy.OpenTrials(path);
        }
        catch (InputException fault)
        {
            warn(fault.Message);
            return null;
        }
    }

    private void AddRecording(SourceRecording recording)
    {
        if (recording.Fault is not null)
        {
            AddDamaged(recording);
            return;
        }

        using var source = new OpenSource(recording, plan);
        if (source.Eeg is null || EdfCopy.OwnHeader(recording.Path, source.Eeg) is not { } header)
        {
            warn($"{recording.Path} was deleted during the download.");
            return;
        }

        var name = recording.Name;
        var eeg = new EdfCopy(source.Eeg, header, source.Time, plan.Only);
        target.Add(name + StudyFolder.EegExtension, eeg.WriteTo);
        source.AddStates(target, name + StudyFolder.StatesExtension, warn);
        source.AddQuestions(target, name + StudyQuestions.Extension, warn);
        if (source.Time.Source != TimeSource.Unknown)
        {
            target.Add(name + StudyTimes.Extension, source.Time.Write);
        }

        foreach (var model in recording.Files.Where(file => IsModel(file) && eeg.MayHoldModel(file.Split('.')[1])))
        {
            AddAsItIs(model);
        }

        if (eeg.LacksNotes)
        {
            warn($"{recording.Path} was classified with a profile that is not the subject's own, which was left out.");
        }

        _added[name] = new Added(recording.Subject, source.Time, header.Records * header.RecordSeconds);
    }

    private static bool IsModel(string file) => file.EndsWith(ReplayNote.ModelExtension, StringComparison.Ordinal);

    /// <summary>The whole study is also the way to rescue what is damaged.</summary>
    private void AddDamaged(SourceRecording recording)
    {
        if (plan.Only is not null)
        {
            warn($"{recording.Path} is damaged, so it is only in the download of the whole study.");
            return;
        }

        warn($"{recording.Path} is damaged, and was copied as it is. {recording.Fault}");
        foreach (var file in recording.Files)
        {
            AddAsItIs(file);
        }

        _added[recording.Name] = new Added(recording.Subject, recording.ReadTime(), Seconds: null);
    }

    private void AddAsItIs(string fileName)
    {
        using var file = plan.Open(study.PathOf(fileName));
        if (file is not null)
        {
            target.Add(fileName, file.CopyTo);
        }
    }

    private bool KeepTrial(TableCopy.Row row, HashSet<string> planned)
    {
        var name = StudyTrials.RecordingOf(row[TrialHeader.File]);
        if (!_added.TryGetValue(name, out var added))
        {
            // A row is still worth having when its recording was moved away earlier.
            return !planned.Contains(name) && (plan.Only is null || row.Subject == plan.Only);
        }

        if (
            added.Time.IsCorrected
            && RecordingTime.Parse(row[TimeHeading]) is { } written
            && int.TryParse(row[TrialHeader.End], CultureInfo.InvariantCulture, out var endSeconds)
        )
        {
            row[TimeHeading] = TableText.Time(added.Time.Correct(written, endSeconds));
        }

        return plan.Only is null
            || row.Subject == ""
            || row.Subject.Equals(plan.Only, StringComparison.OrdinalIgnoreCase);
    }

    private void AddParticipants()
    {
        var path = study.PathOf(StudyParticipants.FileName);
        if (!plan.Has(path))
        {
            return;
        }

        if (plan.Only is null)
        {
            AddAsItIs(StudyParticipants.FileName);
            return;
        }

        using var table = TableCopy.OpenBySubject(path);
        if (table is null)
        {
            warn($"{path} was left out, as it has no column of subjects to tell the rows apart.");
            return;
        }

        target.Add(StudyParticipants.FileName, copy => TableCopy.Write(table, copy, row => row.Subject == plan.Only));
    }

    private void WriteIndex(Stream file)
    {
        TableCopy.WriteLine(file, IndexHeadings, IndexHeadings.Length);
        foreach (var (name, (subject, time, seconds)) in _added)
        {
            var length = seconds?.ToString("0.###", CultureInfo.InvariantCulture) ?? "";
            string[] cells =
            [
                name + StudyFolder.EegExtension,
                subject ?? "",
                RecordingTime.TextOf(time.Start),
                time.SourceWord,
                length,
            ];
            TableCopy.WriteLine(file, cells, IndexHeadings.Length);
        }
    }

    private sealed record Added(string? Subject, RecordingTime Time, double? Seconds);
}
