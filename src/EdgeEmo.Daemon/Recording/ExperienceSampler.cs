using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Asks the wearer now and then how they feel, and stores the answer with the EEG before the question. It belongs to <see cref="RecorderThread"/>.</summary>
internal sealed class ExperienceSampler
{
    private const double LeastUsableShare = 0.7;

    private readonly SamplingSettings _settings;
    private readonly RecordingChain _chain;
    private readonly TrialLog _trials;
    private readonly MessageBus _bus;
    private readonly TimeProvider _clock;
    private readonly bool[] _wasUsable;
    private (int Id, long T, long Timestamp)? _open;
    private int _asked;
    private int _secondsUntilDue;

    public ExperienceSampler(
        SamplingSettings settings,
        RecordingChain chain,
        TrialLog trials,
        MessageBus bus,
        TimeProvider clock
    )
    {
        (_settings, _chain, _trials, _bus, _clock, _wasUsable) = (
            settings,
            chain,
            trials,
            bus,
            clock,
            new bool[settings.Seconds]
        );
        _secondsUntilDue = NextInterval();
        Publish();
    }

    public void OnPiece(in EegPiece piece)
    {
        if (_open is var (_, _, askedAt) && _clock.GetElapsedTime(askedAt) >= _settings.AnswerTime)
        {
            Withdraw();
        }

        if (
            _settings.Interval is null
            || _chain.FromT is not { } fromT
            || piece.Live is not { HasEeg: true, State: var state }
        )
        {
            return;
        }

        // A question that is due waits until the EEG before it is worth an answer.
        _wasUsable[state.T % _wasUsable.Length] = state.IsUsable && piece.Hold == Hold.None;
        _secondsUntilDue = Math.Max(0, _secondsUntilDue - 1);
        if (
            _secondsUntilDue == 0
            && _open is null
            && piece.Hold == Hold.None
            && state.T - fromT >= _settings.Seconds
            && _wasUsable.AsSpan().Count(true) >= LeastUsableShare * _settings.Seconds
        )
        {
            (_open, _secondsUntilDue) = ((++_asked, state.T, _clock.GetTimestamp()), NextInterval());
            _chain.Annotate(state.T, $"question/{_asked}");
            Publish();
        }
    }

    /// <summary>With neither a label nor a rating, the question is skipped.</summary>
    public JsonObject Answer(int? id, string? label, Rating? rating)
    {
        if (_open is not var (openId, t, _) || (id ?? openId) != openId)
        {
            throw new InputException(
                $"{(id is null ? "No question is" : $"Question {id} is not")} open. To say how you feel unasked, send label."
            );
        }

        Withdraw();
        var row =
            label is null && rating is null
                ? null
                : _trials.Add(new KeptTrial(t - _settings.Seconds, t, label, null, rating), "question")?.Row
                    ?? throw new InputException(
                        "The EEG before this question is no longer in the study, so the answer was not stored."
                    );
        return new JsonObject
        {
            ["id"] = openId,
            ["file"] = row?.File,
            ["start_s"] = row?.StartSeconds,
            ["end_s"] = row?.EndSeconds,
        };
    }

    public void Withdraw()
    {
        if (_open is not null)
        {
            _open = null;
            Publish();
        }
    }

    private int NextInterval() =>
        _settings.Interval is var (shortest, longest) ? Random.Shared.Next(shortest, longest + 1) : 0;

    private void Publish() =>
        _bus.Publish(
            "question",
            new JsonObject
            {
                ["id"] = _open?.Id,
                ["t"] = _open?.T,
                ["seconds"] = _open is null ? null : _settings.Seconds,
                ["answer_s"] = _open is null ? null : Math.Round(_settings.AnswerTime.TotalSeconds),
            },
            Delivery.Retained
        );
}
