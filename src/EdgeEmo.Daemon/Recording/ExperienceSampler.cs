using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Studies;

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
    private readonly QuestionLog _log;
    private readonly QuestionFeed _feed;
    private readonly LateAnswers _late;
    private readonly TimeProvider _clock;

    /// <summary>For each of the seconds that an answer would describe, at its <c>t</c> modulo their number.</summary>
    private bool[] _wasUsable;

    private SamplingSettings _settings;
    private int _asked;
    private int _secondsUntilDue;

    public ExperienceSampler(
        Live<SamplingSettings> settings,
        RecordingChain chain,
        TrialLog trials,
        QuestionLog log,
        QuestionFeed feed,
        TimeProvider clock
    )
    {
        _live = settings;
        _settings = settings.Value;
        _chain = chain;
        _trials = trials;
        _log = log;
        _feed = feed;
        _late = new LateAnswers(clock);
        _clock = clock;
        _wasUsable = new bool[_settings.Seconds];
        _secondsUntilDue = NextInterval();
        feed.Show(null);
    }

    public bool Asks => _settings.Interval is not null;

    public void OnPiece(in EegPiece piece)
    {
        var isFree = piece.Hold == Hold.None;
        if (_feed.Open is { } open)
        {
            FollowTime(open, isFree);
        }

        if (_settings.Interval is null || _chain.FromT is not { } fromT || piece.Live is not { HasEeg: true } live)
        {
            return;
        }

        var t = live.State.T;
        _wasUsable[t % _wasUsable.Length] = live.State.IsUsable && isFree;
        _secondsUntilDue = Math.Max(0, _secondsUntilDue - 1);

        // A question that is due waits until the EEG before it is worth an answer.
        if (_secondsUntilDue == 0 && _feed.Open is null && isFree && IsWorthAnAnswer(recordedSeconds: t - fromT))
        {
            Ask(t);
        }
    }

    /// <summary>With neither a label nor a rating, the question is skipped.</summary>
    public AnswerReply Answer(AnswerRequest request, Rating? rating)
    {
        var question = _late.Admit(request, _feed.Open);
        var outcome = request.Label is null && rating is null ? QuestionOutcome.Skipped : QuestionOutcome.Answered;
        _log.Replied(question, outcome, request.Label, rating);
        Close(question, outcome);
        if (outcome == QuestionOutcome.Skipped)
        {
            return new AnswerReply(question.Id, File: null, StartSeconds: null, EndSeconds: null);
        }

        var fromT = question.T - question.Settings.Seconds;
        var trial = new KeptTrial(fromT, question.T, request.Label, Round: null, rating);
        if (_trials.Add(trial, "question")?.Row is not { } row)
        {
            throw new InputException(
                "The EEG before this question is no longer in the study, so the answer was not stored as a trial."
            );
        }

        return new AnswerReply(question.Id, row.File, row.StartSeconds, row.EndSeconds);
    }

    /// <summary>The next question waits until all the EEG that it asks about is the new wearer's.</summary>
    public void EndWithWearer()
    {
        Withdraw(WithdrawalCause.Wearer);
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

    public void Withdraw(WithdrawalCause cause)
    {
        if (_feed.Open is { } question)
        {
            _log.Withdrawn(question, cause);
            Close(question, QuestionOutcome.Withdrawn, cause);
        }
    }

    private void Close(OpenQuestion question, QuestionOutcome outcome, WithdrawalCause? cause = null)
    {
        _late.Remember(question, outcome, cause);
        _feed.Show(null);
    }

    /// <param name="isFree">A reminder waits while a calibration has the wearer's attention.</param>
    private void FollowTime(OpenQuestion question, bool isFree)
    {
        var left = question.TimeLeft(_clock);
        if (left <= TimeSpan.Zero)
        {
            _log.Missed(question);
            Close(question, QuestionOutcome.Missed);
        }
        else if (isFree && !question.WasReminded && left <= question.Settings.AnswerTime / 2)
        {
            Show(question with { WasReminded = true });
        }
    }

    private void Show(OpenQuestion question)
    {
        _log.Asked(question);
        _feed.Show(question);
    }

    private bool IsWorthAnAnswer(long recordedSeconds) =>
        recordedSeconds >= _settings.Seconds && _wasUsable.AsSpan().Count(true) >= LeastUsableShare * _settings.Seconds;

    private void Ask(long t)
    {
        // The question's row must never name EEG that a power cut could still take.
        _chain.Sync();
        _asked++;
        _secondsUntilDue = NextInterval();
        _chain.Annotate(t, $"question/{_asked}");
        Show(new OpenQuestion(_asked, t, _chain.Spans.Last(), _clock.GetTimestamp(), _settings));
    }

    private int NextInterval() =>
        _settings.Interval is var (shortest, longest) ? Random.Shared.Next(shortest, longest + 1) : 0;
}
