using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// Asks the wearer now and then how they feel, and stores the answer with the EEG before the question.
/// It belongs to <see cref="RecorderThread"/>.
/// </summary>
internal sealed class ExperienceSampler
{
    private const double LeastUsableShare = 0.7;

    private readonly Live<SamplingSettings> _live;
    private readonly RecordingChain _chain;
    private readonly TrialLog _trials;
    private readonly MessageBus _bus;
    private readonly TimeProvider _clock;

    /// <summary>For each of the seconds that an answer would describe, at its <c>t</c> modulo their number.</summary>
    private bool[] _wasUsable;

    private SamplingSettings _settings;
    private Question? _open;
    private int _asked;
    private int _secondsUntilDue;

    public ExperienceSampler(
        Live<SamplingSettings> settings,
        RecordingChain chain,
        TrialLog trials,
        MessageBus bus,
        TimeProvider clock
    )
    {
        _live = settings;
        _settings = settings.Value;
        _chain = chain;
        _trials = trials;
        _bus = bus;
        _clock = clock;
        _wasUsable = new bool[_settings.Seconds];
        _secondsUntilDue = NextInterval();
        bus.Publish(Topics.Question, QuestionMessage.None);
    }

    public void OnPiece(in EegPiece piece)
    {
        if (_open is not null && _clock.GetElapsedTime(_open.Timestamp) >= _open.Settings.AnswerTime)
        {
            Withdraw();
        }

        if (_settings.Interval is null || _chain.FromT is not { } fromT || piece.Live is not { HasEeg: true } live)
        {
            return;
        }

        var t = live.State.T;
        var isFree = piece.Hold == Hold.None;
        _wasUsable[t % _wasUsable.Length] = live.State.IsUsable && isFree;
        _secondsUntilDue = Math.Max(0, _secondsUntilDue - 1);

        // A question that is due waits until the EEG before it is worth an answer.
        if (_secondsUntilDue == 0 && _open is null && isFree && IsWorthAnAnswer(recordedSeconds: t - fromT))
        {
            Ask(t);
        }
    }

    /// <summary>With neither a label nor a rating, the question is skipped.</summary>
    public AnswerReply Answer(int? id, string? label, Rating? rating)
    {
        if (_open is not { } question || (id is not null && id != question.Id))
        {
            var problem = id is null ? "No question is open." : $"Question {id} is not open.";
            throw new InputException($"{problem} To say how you feel unasked, send label.");
        }

        Withdraw();
        if (label is null && rating is null)
        {
            return new AnswerReply(question.Id, File: null, StartSeconds: null, EndSeconds: null);
        }

        var trial = new KeptTrial(question.T - question.Settings.Seconds, question.T, label, Round: null, rating);
        if (_trials.Add(trial, "question")?.Row is not { } row)
        {
            throw new InputException(
                "The EEG before this question is no longer in the study, so the answer was not stored."
            );
        }

        return new AnswerReply(question.Id, row.File, row.StartSeconds, row.EndSeconds);
    }

    /// <summary>The next question waits until all the EEG that it asks about is the new wearer's.</summary>
    public void EndWithWearer()
    {
        Withdraw();
        Array.Clear(_wasUsable);
        _secondsUntilDue = NextInterval();
    }

    public void FollowSettings()
    {
        var before = _settings;
        _settings = _live.Value;
        if (_settings.Seconds != before.Seconds || _settings.Interval != before.Interval)
        {
            _wasUsable = new bool[_settings.Seconds];
            _secondsUntilDue = NextInterval();
        }
    }

    public void Withdraw()
    {
        if (_open is not null)
        {
            _open = null;
            _bus.Publish(Topics.Question, QuestionMessage.None);
        }
    }

    private bool IsWorthAnAnswer(long recordedSeconds) =>
        recordedSeconds >= _settings.Seconds && _wasUsable.AsSpan().Count(true) >= LeastUsableShare * _settings.Seconds;

    private void Ask(long t)
    {
        _asked++;
        _open = new Question(_asked, t, _clock.GetTimestamp(), _settings);
        _secondsUntilDue = NextInterval();
        _chain.Annotate(t, $"question/{_asked}");
        var answerSeconds = (int)Math.Round(_settings.AnswerTime.TotalSeconds);
        _bus.Publish(Topics.Question, new QuestionMessage(_asked, t, _settings.Seconds, answerSeconds));
    }

    private int NextInterval() =>
        _settings.Interval is var (shortest, longest) ? Random.Shared.Next(shortest, longest + 1) : 0;

    /// <param name="Timestamp">When it was asked, on the monotonic clock.</param>
    /// <param name="Settings">Those that it was asked under, which hold for its answer too.</param>
    private sealed record Question(int Id, long T, long Timestamp, SamplingSettings Settings);
}
