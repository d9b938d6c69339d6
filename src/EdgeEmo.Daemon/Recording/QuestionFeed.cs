using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Tells the <c>question</c> topic, the page and the lights of the open question.</summary>
internal sealed class QuestionFeed(MessageBus bus, TimeProvider clock)
{
    private volatile OpenQuestion? _open;

    /// <summary>Raised on the recorder's thread at a question, at its reminder and at its end.</summary>
    public event Action? Changed;

    /// <summary>For any thread.</summary>
    public OpenQuestion? Open => _open;

    /// <summary>The topic's message, with the time that is left at this moment. For any thread.</summary>
    public QuestionMessage Describe()
    {
        if (_open is not { } question)
        {
            return QuestionMessage.None;
        }

        return new QuestionMessage(
            question.Id,
            question.T,
            question.Settings.Seconds,
            (int)Math.Round(question.Settings.AnswerTime.TotalSeconds),
            question.Key,
            (int)Math.Round(Math.Max(0, question.TimeLeft(clock).TotalSeconds)),
            question.WasReminded
        );
    }

    public void Show(OpenQuestion? question)
    {
        _open = question;
        bus.Publish(Topics.Question, Describe());
        Changed?.Invoke();
    }
}
