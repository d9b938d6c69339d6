using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// Remembers how the latest questions ended, to tell whoever answers too late. It belongs to
/// <see cref="RecorderThread"/>.
/// </summary>
internal sealed class LateAnswers(TimeProvider clock)
{
    private const int RememberedQuestions = 16;

    private readonly Queue<Ending> _endings = new();

    /// <summary>The last question that a change of wearer cut short.</summary>
    private OpenQuestion? _ofWearerBefore;

    public void Remember(OpenQuestion question, QuestionOutcome outcome, WithdrawalCause? cause = null)
    {
        _endings.Enqueue(new Ending(question, outcome, cause));
        if (_endings.Count > RememberedQuestions)
        {
            _endings.Dequeue();
        }

        if (cause == WithdrawalCause.Wearer)
        {
            _ofWearerBefore = question;
        }
    }

    /// <summary>Gives the open question if this answer is surely meant for it, and refuses otherwise.</summary>
    public OpenQuestion Admit(AnswerRequest request, OpenQuestion? open)
    {
        if (open is null || !open.IsMeantBy(request))
        {
            throw Refusal(request);
        }

        if (request is { Id: null, Key: null } && _ofWearerBefore?.TimeLeft(clock) > TimeSpan.Zero)
        {
            throw new InputException(
                "This answer was not stored: it names no question, and may be meant for that of the wearer before. "
                    + $"If it is the present wearer's, send it again with \"id\":{open.Id}."
            );
        }

        return open;
    }

    private static string Explain(Ending ending) =>
        (ending.Outcome, ending.Cause) switch
        {
            (QuestionOutcome.Answered, _) => "has its answer already",
            (QuestionOutcome.Skipped, _) => "was skipped",
            (QuestionOutcome.Missed, _) => "ran out of time",
            (_, WithdrawalCause.Wearer) => "ended when the wearer changed",
            (_, WithdrawalCause.Paused) => "ended with the pause",
            _ => "ended when the recording stopped",
        };

    private InputException Refusal(AnswerRequest request)
    {
        var name = request.Id?.ToString() ?? (request.Key is null ? null : Names.Quote(request.Key));
        var problem = name is null ? "No question is open." : $"Question {name} is not open.";
        if (_endings.LastOrDefault(ending => ending.Question.IsMeantBy(request)) is not { } meant)
        {
            return new InputException(
                request.Key is null
                    ? $"{problem} To say how you feel unasked, send label."
                    : $"{problem} It may be from before the device last started. This answer was not stored."
            );
        }

        // No advice to send a label here: that would go to whoever wears the headset by now.
        var subject = name is null ? "The last one" : "It";
        return new InputException($"{problem} {subject} {Explain(meant)}, so this answer was not stored.");
    }

    private sealed record Ending(OpenQuestion Question, QuestionOutcome Outcome, WithdrawalCause? Cause);
}
