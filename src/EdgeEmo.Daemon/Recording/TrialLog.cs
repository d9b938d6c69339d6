using System.Globalization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Puts what the wearer felt into the study: as a row of its trial table, and as annotations. It belongs to <see cref="RecorderThread"/>.</summary>
internal sealed class TrialLog(StudyFolder study, RecordingChain chain, HealthTracker health, TimeProvider clock)
{
    private const string Part = "trials";

    /// <summary>What <c>rate</c> refers to, provided that it was recorded.</summary>
    private (StudyTrial Row, RecordedSpan Span)? _rateable;

    public void AddCue(CalibrationProgress cue, long t) =>
        chain.Annotate(
            t,
            cue.Phase switch
            {
                CalibrationPhase.Trial => $"cue/{cue.Label}",
                CalibrationPhase.Rest => "cue/rest",
                _ => "cue/rating",
            },
            cue.Phase == CalibrationPhase.Rating ? null : cue.TotalSeconds
        );

    public void AddKept(KeptTrial trial, bool isGuided) => _rateable = Add(trial, isGuided ? "calibration" : "label");

    public void RateLast(Rating rating)
    {
        if (_rateable is var (row, span))
        {
            _rateable = (row with { Rating = rating }, span);
            Store(_rateable.Value.Row, span, label: null);
        }
    }

    /// <summary>Of a trial that is spread over files, or was recorded in part, the longest part is kept. Null if too little was recorded.</summary>
    public (StudyTrial Row, RecordedSpan Span)? Add(KeptTrial trial, string origin)
    {
        long Overlap(RecordedSpan span) => Math.Min(span.ToT, trial.ToT) - Math.Max(span.FromT, trial.FromT);

        // Only the newest wearer's EEG: it is they who say how they felt.
        var spans = chain.Spans.Where(span => Overlap(span) > 0).ToList();
        if (
            spans.Where(span => span.Subject == spans[^1].Subject).MaxBy(Overlap) is not { } span
            || Overlap(span) < TrialLength.MinSeconds
            || !study.Has(span.Name)
        )
        {
            return null;
        }

        var start = Math.Max(0, trial.FromT - span.FromT);
        var row = new StudyTrial(
            span.Name + StudyFolder.EegExtension,
            span.Subject,
            trial.Round,
            start,
            start + Overlap(span),
            trial.Label,
            trial.Rating,
            origin,
            clock.GetUtcNow()
        );
        Store(row, span, origin == "calibration" ? null : trial.Label);
        return (row, span);
    }

    private void Store(StudyTrial row, RecordedSpan span, string? label)
    {
        var rating = row.Rating is var (valence, arousal)
            ? string.Create(CultureInfo.InvariantCulture, $"rating/valence={valence}/arousal={arousal}")
            : null;
        foreach (
            var text in new[] { label is null ? null : $"label/{label}", rating }
                .OfType<string>()
                .Where(_ => span.Name == chain.Name)
        )
        {
            chain.Annotate(span.FromT + row.StartSeconds, text, row.EndSeconds - row.StartSeconds);
        }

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
