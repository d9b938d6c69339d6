using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary><c>calibrate</c>, <c>recentre</c>, <c>label</c>, <c>rate</c>, <c>train</c> and <c>cancel</c>.</summary>
internal sealed class CalibrationActions(
    Calibrator calibrator,
    GuidedSession session,
    ProfileService profiles,
    EegHistory history,
    CalibrationEvents events,
    StatusFeed status,
    HeadsetFeed headset,
    Schedule configuredSchedule,
    MethodSettings method
) : IActionProvider
{
    private const int DefaultSeconds = 30;

    /// <summary>Every run counts <c>t</c> from 1, so only the starts of one run can be compared.</summary>
    private readonly int _runId = Random.Shared.Next();

    public IEnumerable<RemoteAction> Actions =>
        [
            RemoteAction.Quick(
                "calibrate",
                ["profile", "append", "preset", .. Schedule.Fields, .. MethodRequest.Fields],
                Calibrate
            ),
            RemoteAction.Quick("recentre", ["seconds"], Recentre),
            new("label", ["label", "seconds", "from", "to", "round", "valence", "arousal"], LabelAsync),
            new("rate", ["valence", "arousal"], RateAsync),
            new("train", MethodRequest.Fields, TrainAsync),
            new("cancel", [], async _ => new JsonObject { ["cancelled"] = await calibrator.CancelAsync() }),
        ];

    /// <summary>Null when neither scale is given; one alone is refused.</summary>
    public static Rating? RatingOf(Request request) =>
        (
            request.Number("valence", Rating.Lowest, Rating.Highest),
            request.Number("arousal", Rating.Lowest, Rating.Highest)
        ) switch
        {
            ({ } valence, { } arousal) => new Rating(valence, arousal),
            (null, null) => null,
            _ => throw new InputException("A rating needs both valence and arousal, each from 1 to 9."),
        };

    private JsonObject Calibrate(Request request)
    {
        var profile = request.Name("profile") ?? status.Current.Profile;
        var preset = request.Text("preset") is { } name ? CalibrationPreset.Named(name) : null;
        var schedule = (preset is null ? configuredSchedule : Schedule.Of(preset)).With(request);
        var options = MethodRequest.Apply(
            request,
            MethodRequest.SwitchTo(preset?.Method ?? method.Options.Method, method.Options)
        );
        var appends = request.Flag("append") ?? false;
        RequireEeg();

        // What cannot work is refused now, not after the wearer has sat through every round.
        profiles.CheckWritable(profile);
        if (headset.Latest.Format is { } format)
        {
            Trainer.CheckOptions(format.Montage, options, schedule.Seconds);
        }

        calibrator.StartGuided(profile, schedule, appends, options);
        var roundsNeeded = Verdict.RoundsNeeded(schedule.Labels.Count);
        return new JsonObject
        {
            ["profile"] = profile,
            ["method"] = options.Method,
            ["labels"] = Json.Array(schedule.Labels),
            ["rounds"] = schedule.Rounds,
            ["seconds"] = schedule.Seconds,
            ["rest_seconds"] = schedule.RestSeconds,
            ["ask_ratings"] = schedule.AsksRatings,
            ["duration_s"] = schedule.TrialCount * (schedule.Seconds + schedule.RestSeconds),
            ["warning"] =
                schedule.Rounds < roundsNeeded && !appends
                    ? $"{schedule.Labels.Count} labels need {roundsNeeded} rounds to be verified, so this calibration will be unverified however well it goes."
                    : null,
        };
    }

    private JsonObject Recentre(Request request)
    {
        var seconds = request.Integer("seconds", 20, EegHistory.KeptSeconds) ?? DefaultSeconds;
        var active = status.Current;
        if (active.Summary?.Model?.Method != MethodOptions.DefaultMethod)
        {
            throw new InputException(
                $"Re-centring needs a profile trained with {MethodOptions.DefaultMethod}, and '{active.Profile}' is not. Calibrate first."
            );
        }

        RequireEeg();
        calibrator.StartRecentring(active.Profile, seconds);
        return new JsonObject { ["profile"] = active.Profile, ["duration_s"] = seconds };
    }

    private async Task<JsonObject> LabelAsync(Request request)
    {
        var (label, rating) = (request.Text("label") is { } text ? Names.CheckLabel(text) : null, RatingOf(request));
        if (label is null && rating is null)
        {
            throw new InputException("Say how you felt, such as {\"label\":\"calm\"}.");
        }

        var round = request.Integer("round", 0, 1_000_000);
        var (fromT, toT) = SpanOf(request);
        RefuseWhilePaused();
        if (calibrator.IsGuiding)
        {
            throw new InputException("A guided calibration is running. Wait for it, or cancel it.");
        }

        var (clip, usableSeconds) = history.Cut(fromT, toT);
        if (usableSeconds < Math.Max(Schedule.MinSeconds - 1, clip.Seconds / 4))
        {
            throw new InputException(
                $"Only {usableSeconds} of those {clip.Seconds} s are usable EEG from the last five minutes. Check the headset's fit and try again."
            );
        }

        var saved = await profiles.AddTrialAsync(
            new Trial(clip, label, rating) { Round = round, Start = new TrialStart(_runId, fromT) }
        );
        events.KeepTrial(new KeptTrial(fromT, toT, label, round, rating));
        return new JsonObject
        {
            ["profile"] = saved.Profile,
            ["label"] = label,
            ["from"] = fromT,
            ["to"] = toT,
            ["usable_s"] = usableSeconds,
            ["trials"] = saved.Summary?.TrialCount,
        };
    }

    private (long FromT, long ToT) SpanOf(Request request)
    {
        var seconds = request.Integer("seconds", Schedule.MinSeconds, EegHistory.KeptSeconds);
        var (from, to) = (request.Number("from", 0, int.MaxValue), request.Number("to", 0, int.MaxValue));
        if (from is null && to is null)
        {
            var newestT = history.NewestT;
            return (Math.Max(0, newestT - (seconds ?? DefaultSeconds)), newestT);
        }

        if (from is null || to is null || seconds is not null)
        {
            throw new InputException("Give either seconds, or both from and to.");
        }

        var (fromT, toT) = ((long)Math.Ceiling(from.Value), (long)Math.Floor(to.Value));
        return toT - fromT is >= Schedule.MinSeconds and <= EegHistory.KeptSeconds
            ? (fromT, toT)
            : throw new InputException(
                $"From {from} to {to} is {to - from} s, but a trial lasts {Schedule.MinSeconds} to {EegHistory.KeptSeconds} s."
            );
    }

    private async Task<JsonObject> RateAsync(Request request)
    {
        var rating = RatingOf(request) ?? throw new InputException("Give valence and arousal, each from 1 to 9.");
        if (calibrator.IsGuiding && events.Progress.Phase != Phase.Training)
        {
            session.RateLastTrial(rating);
        }
        else
        {
            await profiles.RateLastTrialAsync(rating);
        }

        events.RateLastTrial(rating);
        return new JsonObject { ["valence"] = rating.Valence, ["arousal"] = rating.Arousal };
    }

    private async Task<JsonObject> TrainAsync(Request request)
    {
        // A method chosen in the configuration wins over the one that the profile happens to have.
        var isConfigured = method.Options != new MethodOptions();
        var report = await calibrator.RetrainAsync(status.Current.Profile, stored =>
            MethodRequest.Apply(request, isConfigured ? method.Options : stored)
        );
        return CalibrationProgress.ReportToJson(report)!;
    }

    private void RequireEeg()
    {
        RefuseWhilePaused();
        if (headset.HasReported && headset.Latest is { Connection: not Connection.Streaming } silent)
        {
            throw new InputException($"Calibration needs EEG, and none is arriving. {silent.Message}");
        }
    }

    private void RefuseWhilePaused()
    {
        if (status.Current.IsPaused)
        {
            throw new InputException("The daemon is paused and keeps no EEG. Resume first.");
        }
    }
}
