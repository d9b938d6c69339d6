using EdgeEmo.Core;
using EdgeEmo.Storage.Archives;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>The files of a BIDS-EEG dataset but its README, for a folder or a zip.</summary>
internal sealed class BidsDataset(ExportPlan plan, IArchiveTarget target, BidsOptions options, Action<string> warn)
{
    public const string Readme =
        "EEG recordings, exported by EdgeEmo. Each recording is one run, "
        + "and each subject's scans.tsv names the file that it came from.\n\n"
        + "The events of a run are its trials, with their labels and ratings, its questions, its markers and its gaps. "
        + "In a gap no EEG was received:\n"
        + "its samples are only filled in, and the signal \"MISC Lost\" is 1. "
        + "Signals named \"MISC CQ_\" are the headset's own measure of\n"
        + "contact, and any other \"MISC\" signal is its motion sensor, both unscaled.\n\n"
        + "A recorder without a clock or a network can be wrong about the date in an EDF header. "
        + "scans.tsv has acq_time only where it is known.\n"
        + "The runs are in the order of recording.\n";

    private const string BidsVersion = "1.9.0";
    private const string Derived = "derivatives/edgeemo/";

    private readonly List<object?[]> _participants = [];
    private int _runs;
    private bool _hasDerived;

    /// <summary>Makes one of our own EDF+ files of a recording that is none, and gives its path.</summary>
    public Func<string, string>? Convert { get; init; }

    public (int Recordings, int Subjects) Write(string name)
    {
        // Everybody gets a label, so that it is the same in a subject's own export as in the whole study's.
        var labels = new BidsLabels();
        foreach (var recordings in plan.Recordings.GroupBy(recording => recording.Subject))
        {
            WriteSubject(recordings.Key, labels.Next(recordings.Key), [.. recordings]);
        }

        if (_runs == 0)
        {
            throw new InputException("Every recording was left out, so there is nothing to export.");
        }

        WriteDescriptions(name);
        return (_runs, _participants.Count);
    }

    private void WriteSubject(string? subject, string label, List<SourceRecording> recordings)
    {
        var runDigits = Math.Max(2, recordings.Count.ToString().Length);
        var scans = new List<object?[]>();
        foreach (var (index, recording) in recordings.Index())
        {
            var run = $"eeg/{label}_task-{options.Task}_run-{(index + 1).ToString($"D{runDigits}")}";
            if (plan.Takes(recording, warn) && WriteRun(recording, $"{label}/{run}") is { } time)
            {
                var start = time.IsKnown ? RecordingTime.TextOf(time.Start) : null;
                scans.Add([$"{run}_eeg.edf", Path.GetFileName(recording.Path), start, time.SourceWord]);
            }
        }

        if (scans.Count == 0)
        {
            return;
        }

        if (BidsLabels.WarningOf(subject, label) is { } warning)
        {
            warn(warning);
        }

        target.AddTable($"{label}/{label}_scans.tsv", ["filename", "source_file", "acq_time", "time_source"], scans);
        _participants.Add([label, subject]);
        _runs += scans.Count;
    }

    /// <summary>Gives its time, or null if it was left out.</summary>
    private RecordingTime? WriteRun(SourceRecording recording, string stem)
    {
        if (recording.Fault is not null)
        {
            warn($"{recording.Path} is damaged, so it is only in the raw download of the whole study.");
            return null;
        }

        using var source = new OpenSource(recording, plan);
        if (source.Eeg is null)
        {
            warn($"{recording.Path} was deleted during the export.");
            return null;
        }

        var isOwn = EdfCopy.OwnHeader(recording.Path, source.Eeg) is not null;
        using var converted = isOwn || Convert is null ? null : File.OpenRead(Convert(recording.Path));
        if (ReadRun(recording, converted ?? source.Eeg) is not { } run)
        {
            return null;
        }

        if (recording.SubjectsInTrials > 1)
        {
            warn(
                $"{recording.Path} has trials of {recording.SubjectsInTrials} subjects, and BIDS files a recording "
                    + $"under one: it went to {Names.Quote(recording.Subject!)}."
            );
        }

        run.Write(target, stem, source.Time, options);
        _hasDerived |= source.AddStates(target, $"{Derived}{stem}_states.csv", warn);
        _hasDerived |= source.AddQuestions(target, $"{Derived}{stem}_questions.csv", warn);
        return source.Time;
    }

    private BidsRun? ReadRun(SourceRecording recording, Stream eeg)
    {
        try
        {
            return new BidsRun(recording, eeg, plan, warn);
        }
        catch (InputException damage) when (!plan.IsNamedByUser)
        {
            warn($"{damage.Message} It is only in the raw download.");
            return null;
        }
    }

    private void WriteDescriptions(string name)
    {
        WriteDataset("", name, "raw");
        target.AddTable("participants.tsv", ["participant_id", "study_id"], _participants);
        target.AddColumns("participants.json", new() { ["study_id"] = new("The subject's name or code in the study") });
        target.AddColumns(
            "scans.json",
            new()
            {
                ["source_file"] = new("The recording's name in the study"),
                ["time_source"] = new(
                    "Where the time came from: synchronised (a time server) or phone. "
                        + "With unsynchronised or unknown, the date in the EDF header may be wrong."
                ),
            }
        );
        target.AddColumns($"task-{options.Task}_events.json", BidsRun.EventColumns);
        if (_hasDerived)
        {
            WriteDataset(Derived, "The states that EdgeEmo published each second, and its questions", "derivative");
        }
    }

    private void WriteDataset(string folder, string name, string type)
    {
        var program = new GeneratingProgram("EdgeEmo", typeof(BidsExport).Assembly.GetName().Version?.ToString(3));
        var description = new DatasetDescription(name, BidsVersion, type, [program]);
        target.AddJson($"{folder}dataset_description.json", description, BidsJson.Default.DatasetDescription);
    }
}
