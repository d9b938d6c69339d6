using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Archives;
using EdgeEmo.Storage.Recordings.Reading.Edf;
using EdgeEmo.Storage.Recordings.Writing;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>One recording in a BIDS folder: its EDF+ file and the three files that describe it.</summary>
internal sealed class BidsRun
{
    private readonly Stream _file;
    private readonly string? _only;
    private readonly EdfHeader _header;
    private readonly StreamFormat _format;
    private readonly double _seconds;
    private readonly List<RunEvent> _events;

    /// <summary>Reads the whole recording, so that damage is found before any of it is written.</summary>
    /// <param name="file">One of our own EDF+ files, which is left open.</param>
    public BidsRun(SourceRecording source, Stream file, ExportPlan plan, Action<string> warn)
    {
        _file = file;
        _only = plan.Only;
        file.Position = 0;
        var recording = new EdfRecording(source.Path, file, new ReadOptions(), readsMarkerFiles: false);
        _header = recording.Header;
        _format = recording.Format;
        foreach (var warning in recording.Warnings)
        {
            warn($"{source.Path}: {warning}");
        }

        (var gaps, _seconds) = ReadGaps(recording, _header);
        foreach (var late in source.Trials.Where(IsLate))
        {
            warn(late.Fault($"the trial reaches past the end of its recording, at {_seconds:0.###} s.").Message);
        }

        var trials = source.Trials.Select(trial => EventOf(trial, _seconds));
        var questions = ReadQuestions(source, plan, warn).Where(question => question.AskedSeconds <= _seconds);
        var markers = RecordingSummary.ShownMarkers(recording).Select(EventOf);
        _events = [.. trials, .. questions.Select(EventOf), .. markers, .. gaps];
    }

    public static OrderedDictionary<string, ColumnDescription> EventColumns =>
        new()
        {
            ["trial_type"] = new(
                "A trial's label (\"rated\" if it has only a rating), or a marker's text. "
                    + "question/ and an outcome covers the EEG that a question asked about. "
                    + "BAD_gap covers samples that were lost and are only filled in."
            ),
            ["kind"] = new("trial, question, marker or gap"),
            ["valence"] = new("The wearer's rating, from 1 (unpleasant) to 9 (pleasant)"),
            ["arousal"] = new("The wearer's rating, from 1 (calm) to 9 (excited)"),
            ["round"] = new("Trials of one round are held out together in an evaluation"),
            ["outcome"] = new(
                "What became of a question: answered, skipped, missed (its time ran out) or withdrawn (it ended early)"
            ),
            ["delay"] = new("Seconds from a question, which is the end of its event, until it was answered or skipped"),
        };

    /// <param name="stem">The path of its files, up to the "_eeg.edf".</param>
    public void Write(IArchiveTarget target, string stem, RecordingTime time, BidsOptions options)
    {
        target.Add($"{stem}_eeg.edf", new EdfCopy(_file, _header, time, _only).WriteTo);
        target.AddJson($"{stem}_eeg.json", Describe(_header, _format, _seconds, options), BidsJson.Default.EegSidecar);
        target.AddTable(
            $"{stem}_channels.tsv",
            ["name", "type", "units", "sampling_frequency"],
            ChannelRows(_header, _format)
        );
        string[] ofQuestions = _events.Exists(row => row.Question is not null) ? ["outcome", "delay"] : [];
        string[] headings = ["onset", "duration", "trial_type", "kind", "valence", "arousal", "round", .. ofQuestions];
        target.AddTable(
            $"{stem}_events.tsv",
            headings,
            _events.OrderBy(row => row.AtSeconds).Select(row => row.Cells()[..headings.Length])
        );
    }

    private static IReadOnlyList<StudyQuestion> ReadQuestions(
        SourceRecording source,
        ExportPlan plan,
        Action<string> warn
    )
    {
        try
        {
            return plan.Has(source.Beside(StudyQuestions.Extension)) ? StudyQuestions.ReadBeside(source.Path) : [];
        }
        catch (InputException damage)
        {
            warn($"{damage.Message} Its questions are not among the events.");
            return [];
        }
    }

    /// <summary>Reads the recording to its end, which also gives its length.</summary>
    private static (List<RunEvent> Gaps, double Seconds) ReadGaps(EdfRecording recording, EdfHeader header)
    {
        var gaps = new List<RunEvent>();
        var rateHz = recording.Format.RateHz;
        var position = 0L;
        var buffer = RecordingBuffer.For(recording);
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            if (block.LostBefore > 0)
            {
                gaps.Add(Gap(position / rateHz, block.LostBefore / rateHz));
            }

            position += block.LostBefore + block.Samples;
        }

        // The last record is filled up, and other readers see that filling.
        var readSeconds = position / rateHz;
        var seconds = Math.Max(readSeconds, header.Records * header.RecordSeconds);
        var fillingSamples = (seconds * rateHz) - position;
        if (fillingSamples > 0.5)
        {
            gaps.Add(Gap(readSeconds, seconds - readSeconds));
        }

        return (gaps, seconds);
    }

    private static List<object?[]> ChannelRows(EdfHeader header, StreamFormat format)
    {
        var rows = new List<object?[]>();
        foreach (var signal in header.Signals.Where(signal => !signal.IsAnnotations))
        {
            var type = format.Montage.IndexOf(signal.Label) < 0 ? "MISC" : "EEG";
            rows.Add([signal.Label, type, signal.Unit, header.RateOf(signal)]);
        }

        return rows;
    }

    private static EegSidecar Describe(EdfHeader header, StreamFormat format, double seconds, BidsOptions options) =>
        new(
            TaskName: options.Task,
            SamplingFrequency: format.RateHz,
            Reference: BidsFiles.Absent,
            PowerLineFrequency: options.MainsHz,
            SoftwareFilters: BidsFiles.Absent,
            EegChannelCount: format.Montage.Count,
            MiscChannelCount: header.Signals.Count(signal => !signal.IsAnnotations) - format.Montage.Count,
            PlacementScheme: "10-10",
            RecordingDuration: seconds,
            RecordingType: header.IsDiscontinuous ? "discontinuous" : "continuous"
        );

    private static RunEvent EventOf(TrialRow trial, double recordingSeconds)
    {
        var seconds = Math.Max(0, (trial.EndSeconds ?? recordingSeconds) - trial.StartSeconds);
        return new RunEvent(trial.StartSeconds, seconds, trial.Label ?? "rated", "trial", trial);
    }

    private static RunEvent EventOf(StudyQuestion question) =>
        new(
            question.StartSeconds,
            Math.Max(0, question.AskedSeconds - question.StartSeconds),
            $"question/{StudyQuestions.WordOf<QuestionOutcome>(question.Outcome)}",
            "question"
        )
        {
            Question = question,
        };

    private static RunEvent EventOf(Marker marker) =>
        new(marker.AtSeconds, marker.DurationSeconds ?? 0, marker.Text, "marker");

    private static RunEvent Gap(double atSeconds, double seconds) =>
        new(atSeconds, seconds, EdfAnnotations.GapText, "gap");

    private bool IsLate(TrialRow trial) => trial.StartSeconds >= _seconds || trial.EndSeconds > _seconds + 1;

    private sealed record RunEvent(double AtSeconds, double Seconds, string Text, string Kind, TrialRow? Trial = null)
    {
        public StudyQuestion? Question { get; init; }

        public object?[] Cells()
        {
            var rating = Trial?.Rating ?? Question?.Rating;
            var outcome = StudyQuestions.WordOf(Question?.Outcome);
            return
            [
                AtSeconds,
                Seconds,
                Text,
                Kind,
                rating?.Valence,
                rating?.Arousal,
                Trial?.Round,
                outcome,
                Question?.DelaySeconds,
            ];
        }
    }
}
