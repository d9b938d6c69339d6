using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>
/// Leads the wearer through the rests and trials of one calibration at a time.
/// It counts seconds of EEG, not of the clock.
/// </summary>
internal sealed class GuidedSession(
    StateFeed feed,
    EegHistory history,
    LastTrial lastTrial,
    Sitting sitting,
    CalibrationEvents events
)
{
    private const string QueueName = "calibration";
    private const int AttemptsPerTrial = 3;
    private const double LeastUsableShare = 0.7;
    private const int RatingSeconds = 60;

    /// <summary>A silence this long spoils the trial that it falls in.</summary>
    private const int InterruptedAfterSeconds = 3;

    private const int GiveUpAfterSeconds = 30;
    private const string RepeatMessage =
        "The signal was poor, so this trial is repeated. Sit still and check the electrodes.";

    private readonly List<Trial> _trials = [];
    private volatile bool _hasNewRating;

    public async Task<IReadOnlyList<Trial>> RunAsync(string profile, Schedule schedule, CancellationToken stop)
    {
        using var states = feed.Subscribe(QueueName);
        lastTrial.Forget();
        try
        {
            foreach (var (index, planned) in schedule.Shuffle(Random.Shared).Index())
            {
                var cue = new CalibrationProgress(CalibrationPhase.Trial, profile)
                {
                    Label = planned.Label,
                    Task = schedule.TaskOf(planned.Label),
                    Labels = schedule.Labels,
                    Round = planned.Round,
                    Rounds = schedule.Rounds,
                    Trial = index + 1,
                    Trials = schedule.TrialCount,
                };
                await RecordTrialAsync(states, cue, schedule, stop);
                if (schedule.AsksRatings)
                {
                    await CountDownAsync(states, cue with { Phase = CalibrationPhase.Rating }, RatingSeconds, stop);
                }
            }

            lock (_trials)
            {
                lastTrial.Note(profile, _trials[^1]);

                // One sitting for all, also where the headset was seated again on the way.
                var session = sitting.Id;
                return [.. _trials.Select(trial => trial with { Session = session })];
            }
        }
        finally
        {
            lock (_trials)
            {
                _trials.Clear();
            }
        }
    }

    /// <summary>One long rest, whose EEG is the baseline for re-centring.</summary>
    public async Task<EegClip> RecordBaselineAsync(string profile, int seconds, CancellationToken stop)
    {
        using var states = feed.Subscribe(QueueName);
        var cue = new CalibrationProgress(CalibrationPhase.Rest, profile)
        {
            Message = "Re-centring: sit still and look ahead.",
        };
        var (fromT, _) = await CountDownAsync(states, cue, seconds, stop);
        return history.Cut(fromT, fromT + seconds).Clip;
    }

    public void RateLastTrial(Rating rating)
    {
        lock (_trials)
        {
            if (_trials.Count == 0)
            {
                throw new InputException("This calibration has not finished a trial yet, so there is nothing to rate.");
            }

            _trials[^1] = _trials[^1] with { Rating = rating };
            _hasNewRating = true;
        }
    }

    private async Task RecordTrialAsync(
        StateFeed.Subscription states,
        CalibrationProgress cue,
        Schedule schedule,
        CancellationToken stop
    )
    {
        for (var attempt = 1; attempt <= AttemptsPerTrial; attempt++)
        {
            var trial = cue with { Message = attempt == 1 ? null : RepeatMessage };
            var rest = trial with { Phase = CalibrationPhase.Rest, Label = null, NextLabel = cue.Label };
            await CountDownAsync(states, rest, schedule.RestSeconds, stop);
            var (fromT, wasInterrupted) = await CountDownAsync(states, trial, schedule.Seconds, stop);
            var toT = fromT + schedule.Seconds;
            var (clip, usableSeconds) = history.Cut(fromT, toT);
            if (!wasInterrupted && usableSeconds >= Math.Floor(LeastUsableShare * schedule.Seconds))
            {
                lock (_trials)
                {
                    _trials.Add(new Trial(clip, cue.Label) { Round = cue.Round, Task = cue.Task });
                    _hasNewRating = false;
                }

                events.KeepTrial(new KeptTrial(fromT, toT, cue.Label, cue.Round, Rating: null) { IsGuided = true });
                return;
            }
        }

        throw new InputException(
            $"The signal was too poor in {AttemptsPerTrial} tries at '{cue.Label}'. "
                + "Wet the electrodes, seat them through the hair, sit still, and calibrate again."
        );
    }

    private async Task<(long FromT, bool WasInterrupted)> CountDownAsync(
        StateFeed.Subscription states,
        CalibrationProgress cue,
        int seconds,
        CancellationToken stop
    )
    {
        // From the newest second, not the last one read: EEG from before the cue is no part of it.
        var fromT = history.NewestT;
        if (seconds == 0)
        {
            return (fromT, false);
        }

        cue = cue with { RemainingSeconds = seconds, TotalSeconds = seconds };
        events.BeginCue(cue, fromT);
        var silentSeconds = 0;
        var wasInterrupted = false;
        while (true)
        {
            var live = await states.NextAsync(stop);
            silentSeconds = live.HasEeg ? 0 : silentSeconds + 1;
            wasInterrupted |= silentSeconds >= InterruptedAfterSeconds;
            if (silentSeconds >= GiveUpAfterSeconds)
            {
                throw new InputException(
                    $"No EEG arrived for {GiveUpAfterSeconds} s. "
                        + "Check that the headset is on and in range, and calibrate again."
                );
            }

            var remaining = (int)Math.Clamp(fromT + seconds - live.State.T, 0, seconds);
            var isRated = cue.Phase == CalibrationPhase.Rating && _hasNewRating;
            if (remaining == 0 || isRated)
            {
                return (fromT, wasInterrupted);
            }

            var message = live.HasEeg ? cue.Message : "Waiting for the headset.";
            events.Report(cue with { RemainingSeconds = remaining, Message = message });
        }
    }
}
