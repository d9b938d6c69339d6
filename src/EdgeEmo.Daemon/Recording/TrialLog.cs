using System.Globalization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// Puts what the wearer felt into the study: as a row of its trial table, and as annotations. It belongs to <see
/// cref="RecorderThread"/>.
/// </summary>
internal sealed class TrialLog(
    StudyFolder study,
    RecordingChain chain,
    Sitting sitting,
    HealthTracker health,
    WallClock clock
)
{
    private const string Part = "trials";
    private const string GuidedOrigin = "calibration";
    private const int RememberedLabels = 256;

    /// <summary>The latest rows of <c>label</c>, which go again if their trial is dropped as a mistake.</summary>
    private readonly Queue<(int Id, StudyTrial Row)> _labelled = new();

    /// <summary>What <c>rate</c> refers to, provided that it was recorded.</summary>
    private (StudyTrial Row, RecordedSpan Span)? _rateable;

    private (int Id, string Name)? _namedSitting;

    public static string TextOf(CalibrationProgress cue) =>
        cue.Phase switch
        {
            CalibrationPhase.Trial => $"cue/{cue.Label}",
            CalibrationPhase.Rest => "cue/rest",
            _ => "cue/rating",
        };

    public void AddCue(CalibrationProgress cue, long t) =>
        chain.Annotate(t, TextOf(cue), cue.Phase == CalibrationPhase.Rating ? null : cue.TotalSeconds);

    public void AddKept(KeptTrial trial)
    {
        _rateable = Add(trial, trial.IsGuided ? GuidedOrigin : "label");
        if (trial.Id is { } id && _rateable is var (row, _))
        {
            _labelled.Enqueue((id, row));
        }

        if (_labelled.Count > RememberedLabels)
        {
            _labelled.Dequeue();
        }
    }

    public void Drop(IReadOnlyList<int> ids)
    {
        List<StudyTrial> rows = [.. _labelled.Where(label => ids.Contains(label.Id)).Select(label => label.Row)];
        try
        {
            if (rows.Count > 0)
            {
                study.Trials.Remove(rows);
            }
        }
        catch (Exception failure) when (Recorder.IsFailure(failure))
        {
            health.Report(Part, $"A dropped trial is still in the study's table. {failure.Message}");
        }
    }

    public void RateLast(Rating rating)
    {
        if (_rateable is var (row, span))
        {
            var rated = row with { Rating = rating };
            _rateable = (rated, span);
            Annotate(rated, span, label: null);
            Store(rated, span);
        }
    }

    /// <summary>
    /// Of a trial that is spread over files, or was recorded in part, the longest part is kept. Null if too little was
    /// recorded.
    /// </summary>
    public (StudyTrial Row, RecordedSpan Span)? Add(KeptTrial trial, string origin)
    {
        var span = FileWithMostOf(trial);
        if (span is null || SharedSeconds(span, trial) < TrialLength.MinSeconds || !study.Has(span.Name))
        {
            return null;
        }

        var start = Math.Max(0, trial.FromT - span.FromT);
        var row = new StudyTrial(
            span.Name + StudyFolder.EegExtension,
            span.Subject,
            trial.Round,
            start,
            start + SharedSeconds(span, trial),
            trial.Label,
            trial.Rating,
            origin,
            clock.Now
        )
        {
            Session = NameOfSitting(span),
        };

        // A guided trial's cue has already put its label into the file.
        Annotate(row, span, origin == GuidedOrigin ? null : trial.Label);
        Store(row, span);
        return (row, span);
    }

    private static long SharedSeconds(RecordedSpan span, KeptTrial trial) =>
        Math.Min(span.ToT, trial.ToT) - Math.Max(span.FromT, trial.FromT);

    /// <summary>The number of the recording that holds the sitting's first trial.</summary>
    private string NameOfSitting(RecordedSpan span)
    {
        var id = sitting.Id;
        if (_namedSitting?.Id != id)
        {
            _namedSitting = (id, span.Name.Split('_')[0].TrimStart('0'));
        }

        return _namedSitting.Value.Name;
    }

    private RecordedSpan? FileWithMostOf(KeptTrial trial)
    {
        var spans = chain.Spans.Where(span => SharedSeconds(span, trial) > 0).ToList();

        // Only the newest wearer's EEG: it is they who say how they felt.
        var wearer = spans.LastOrDefault()?.Subject;
        return spans.Where(span => span.Subject == wearer).MaxBy(span => SharedSeconds(span, trial));
    }

    private void Annotate(StudyTrial row, RecordedSpan span, string? label)
    {
        var isStillOpen = span.Name == chain.Name;
        if (!isStillOpen)
        {
            return;
        }

        var t = span.FromT + row.StartSeconds;
        var seconds = row.EndSeconds - row.StartSeconds;
        if (label is not null)
        {
            chain.Annotate(t, $"label/{label}", seconds);
        }

        if (row.Rating is var (valence, arousal))
        {
            var text = string.Create(CultureInfo.InvariantCulture, $"rating/valence={valence}/arousal={arousal}");
            chain.Annotate(t, text, seconds);
        }
    }

    private void Store(StudyTrial row, RecordedSpan span)
    {
        // The table must never name EEG that a power cut could still take.
        chain.Sync();
        try
        {
            if (study.Has(span.Name))
            {
                study.Trials.Put(row);
                health.Clear(Part);
            }
        }
        catch (Exception failure) when (Recorder.IsFailure(failure))
        {
            health.Report(Part, $"A trial could not be added to the study's table. {failure.Message}");
        }
    }
}
