using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>
/// The recordings of a daemon's own folder, which changes meanwhile. Nobody can mend a file from a phone, so a fault
/// leaves out only the recording or the row that has it.
/// </summary>
internal static class LiveSources
{
    /// <param name="needsTrials">False lets an unreadable trial table pass, where the export can do without.</param>
    public static ExportPlan Plan(StudyFolder study, string? subject, bool needsTrials)
    {
        var stored = study.List();
        var rows = stored.ToDictionary(recording => recording.Name, _ => new Rows([], []));
        try
        {
            ReadTrials(study.PathOf(StudyTrials.FileName), rows);
        }
        catch (InputException) when (!needsTrials)
        {
            // The table is then copied as it is.
        }

        var participants = study.PathOf(StudyParticipants.FileName);
        var enrolled = PlainFile.Exists(participants) ? TableCopy.SubjectsIn(participants) : [];
        var known = ExportPlan.KnownNames(rows.Values.SelectMany(each => each.Trials), enrolled, subject);
        var recordings = stored.Select(recording => Describe(study, recording, rows[recording.Name], known));
        return new ExportPlan([.. recordings.OfType<SourceRecording>()], subject, enrolled);
    }

    /// <summary>Null for one that has no whole second yet, or never got one.</summary>
    private static SourceRecording? Describe(StudyFolder study, StoredRecording stored, Rows rows, List<string> known)
    {
        var path = Path.GetFullPath(study.PathOf(stored.Name + StudyFolder.EegExtension));
        string? patient = null;
        string? fault = null;
        try
        {
            using var file = PlainFile.Open(path);
            if (file is null || file.Length < EdfFields.BlockBytes)
            {
                return null;
            }

            var header = EdfCopy.OwnHeader(path, file) ?? throw new InputException("EdgeEmo did not write it.");
            if (header.Records == 0)
            {
                return null;
            }

            patient = header.Patient;
        }
        catch (Exception failure) when (failure is InputException || Disk.IsFailure(failure))
        {
            fault = failure.Message;
        }

        return new SourceRecording(path, [.. rows.Trials], PatientCode.SubjectIn(patient, known))
        {
            Files = stored.Files,
            Fault = fault,
            Warnings = rows.Faults,
        };
    }

    private static void ReadTrials(string path, Dictionary<string, Rows> rowsByRecording)
    {
        using var table = PlainFile.Exists(path) ? TableCopy.OpenTrials(path) : null;
        if (table is null)
        {
            return;
        }

        var header = new TrialHeader(table.Cells());
        var reader = new TrialRowReader(path, table, header) { KeepsColumns = false };
        while (table.Read())
        {
            var name = StudyTrials.RecordingOf(table.Text(header.IndexOf(TrialHeader.File)));
            if (!rowsByRecording.TryGetValue(name, out var rows))
            {
                continue;
            }

            try
            {
                rows.Trials.Add(reader.Read());
            }
            catch (InputException fault)
            {
                rows.Faults.Add($"{fault.Message} This row is no event of a BIDS export.");
            }
        }
    }

    private sealed record Rows(List<TrialRow> Trials, List<string> Faults);
}
