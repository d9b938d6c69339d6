using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Stores every question beside its recording. It belongs to <see cref="RecorderThread"/>.</summary>
internal sealed class QuestionLog(StudyFolder study, HealthTracker health, TimeProvider clock)
{
    private const string Part = "questions";

    /// <summary>All of the latest recording, so that each write makes up for any that failed before it.</summary>
    private readonly List<StudyQuestion> _rows = [];
    private string? _recording;

    /// <summary>Notes an open question as a kill would leave it. Its end then replaces that row.</summary>
    public void Asked(OpenQuestion question) => Withdrawn(question, WithdrawalCause.Unfinished);

    public void Withdrawn(OpenQuestion question, WithdrawalCause cause) =>
        Store(question, RowOf(question, QuestionOutcome.Withdrawn) with { Cause = cause });

    public void Missed(OpenQuestion question) => Store(question, RowOf(question, QuestionOutcome.Missed));

    /// <param name="outcome">Answered or skipped.</param>
    public void Replied(OpenQuestion question, QuestionOutcome outcome, string? label, Rating? rating)
    {
        var delaySeconds = Math.Round(clock.GetElapsedTime(question.Timestamp).TotalSeconds, 1);
        Store(question, RowOf(question, outcome) with { DelaySeconds = delaySeconds, Label = label, Rating = rating });
    }

    private static StudyQuestion RowOf(OpenQuestion question, QuestionOutcome outcome)
    {
        var asked = question.AskedSeconds;
        return new StudyQuestion(question.Id, question.File.Subject, asked - question.Settings.Seconds, asked, outcome)
        {
            WasReminded = question.WasReminded,
        };
    }

    private void Store(OpenQuestion question, StudyQuestion row)
    {
        if (question.File.Name != _recording)
        {
            _recording = question.File.Name;
            _rows.Clear();
        }

        _rows.RemoveAll(earlier => earlier.Id == row.Id);
        _rows.Add(row);
        try
        {
            StudyQuestions.Write(study, _recording, _rows);
            health.Clear(Part);
        }
        catch (Exception failure) when (Recorder.IsFailure(failure))
        {
            var file = _recording + StudyQuestions.Extension;
            health.Report(Part, $"What became of a question could not be noted in {file}. {failure.Message}");
        }
    }
}
