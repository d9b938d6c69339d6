using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary><c>label</c> and <c>rate</c>, with which the wearer says how a stretch of EEG felt.</summary>
internal sealed class TrialActions(
    Calibrator calibrator,
    GuidedSession session,
    ProfileService profiles,
    PresentWearer wearer,
    EegHistory history,
    LastTrial lastTrial,
    Sitting sitting,
    CalibrationEvents events,
    StatusFeed status
) : IActionProvider
{
    private const int LeastUsableSeconds = TrialLength.MinSeconds - 1;
    private const double LeastUsableShare = 0.25;

    /// <summary>Every run counts <c>t</c> from 1, so only the starts of one run can be compared.</summary>
    private readonly int _runId = Random.Shared.Next();

    public IEnumerable<ActionHandler> Handlers =>
        [ActionHandler.For(Actions.Label, LabelAsync), ActionHandler.For(Actions.Rate, RateAsync)];

    private async Task<LabelReply> LabelAsync(LabelRequest request)
    {
        // Should this one be refused, a rating that follows must not land on the trial before.
        lastTrial.Forget();
        var rating = request.ToRating();
        if (request.Label is null && rating is null)
        {
            throw new InputException("Say how you felt, such as {\"label\":\"calm\"}.");
        }

        var (askedFromT, toT) = SpanOf(request);
        var profile = wearer.Current.OwnProfile();
        status.Current.RefuseIfPaused();
        if (calibrator.IsGuiding)
        {
            throw new InputException("A guided calibration is running. Wait for it, or cancel it.");
        }

        var fromT = Math.Min(Math.Max(askedFromT, history.KeptAfterT), toT);
        var (clip, usableSeconds) = history.Cut(fromT, toT);
        var askedSeconds = toT - askedFromT;
        if (usableSeconds < Math.Max(LeastUsableSeconds, Math.Floor(LeastUsableShare * askedSeconds)))
        {
            var cause =
                fromT == askedFromT
                    ? "from the last five minutes. Check the headset's fit and try again."
                    : "since the wearer or the profile changed. Wait a little and try again.";
            throw new InputException($"Only {usableSeconds} of those {askedSeconds} s are usable EEG {cause}");
        }

        if (profile != wearer.Current.Profile)
        {
            wearer.Set(wearer.Current.WithProfile(profile) with { ProfileFollows = true });
        }

        var trial = new Trial(clip, request.Label, rating)
        {
            Round = request.Round,
            Session = sitting.Id,
            Start = new TrialStart(_runId, fromT),
        };
        var id = TrialId.Of(trial);
        lastTrial.Note(profile, trial);
        var trialCount = await profiles.AddTrialAsync(profile, trial);
        events.KeepTrial(new KeptTrial(fromT, toT, request.Label, request.Round, rating) { Id = id });
        return new LabelReply(profile, request.Label, fromT, toT, usableSeconds, trialCount, id);
    }

    private (long FromT, long ToT) SpanOf(LabelRequest request)
    {
        if (request is { From: null, To: null })
        {
            var newestT = history.NewestT;
            return (Math.Max(0, newestT - (request.Seconds ?? TrialLength.UsualSeconds)), newestT);
        }

        if (request is not { From: { } from, To: { } to, Seconds: null })
        {
            throw new InputException("Give either seconds, or both from and to.");
        }

        var fromT = (long)Math.Ceiling(from);
        var toT = (long)Math.Floor(to);
        if (toT - fromT is < TrialLength.MinSeconds or > TrialLength.MaxSeconds)
        {
            throw new InputException(
                $"From {from} to {to} is {to - from} s, "
                    + $"but a trial lasts {TrialLength.MinSeconds} to {TrialLength.MaxSeconds} s."
            );
        }

        return (fromT, toT);
    }

    private async Task<RateReply> RateAsync(RateRequest request)
    {
        var rating = request.ToRating() ?? throw new InputException("Give valence and arousal, each from 1 to 9.");
        if (calibrator.IsGuiding && events.Progress.Phase != CalibrationPhase.Training)
        {
            session.RateLastTrial(rating);
        }
        else
        {
            await profiles.RateLastTrialAsync(
                lastTrial.Profile ?? wearer.Current.OwnProfile(),
                rating,
                lastTrial.Check()
            );
        }

        events.RateLastTrial(rating);
        return new RateReply(rating.Valence, rating.Arousal);
    }
}
