using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The actions that start or end a job of the <see cref="Calibrator"/>.</summary>
internal sealed class CalibrationActions(
    Calibrator calibrator,
    ProfileFolder folder,
    MemoryCheck memory,
    ProfileStore store,
    WearerService wearers,
    StatusFeed status,
    HeadsetFeed headset,
    Schedule configuredSchedule,
    MethodSettings method
) : IActionProvider
{
    public IEnumerable<ActionHandler> Handlers =>
        [
            ActionHandler.For(Actions.Calibrate, CalibrateAsync),
            ActionHandler.For(Actions.CheckIn, CheckIn),
            ActionHandler.For(Actions.Recentre, Recentre),
            ActionHandler.For(Actions.Train, TrainAsync),
            ActionHandler.For(Actions.Cancel, CancelAsync),
        ];

    private static string? WarnOfTooFewRounds(Schedule schedule)
    {
        var roundsNeeded = Verdict.RoundsNeeded(schedule.Labels.Count);
        if (schedule.Rounds >= roundsNeeded)
        {
            return null;
        }

        return $"{schedule.Labels.Count} labels need {roundsNeeded} rounds to be verified, "
            + "so this calibration will be unverified however well it goes.";
    }

    private static CalibrateReply PlanOf(string profile, MethodOptions options, Schedule schedule, string? warning) =>
        new(
            profile,
            options.Method,
            schedule.Labels,
            schedule.Rounds,
            schedule.Seconds,
            schedule.RestSeconds,
            schedule.AsksRatings,
            schedule.DurationSeconds,
            warning
        );

    private async Task<CalibrateReply> CalibrateAsync(CalibrateRequest request)
    {
        var profile = request.Profile ?? wearers.Current.OwnProfile();
        var preset = request.Preset is { } name ? CalibrationPreset.Named(name) : null;
        var schedule = (preset is null ? configuredSchedule : Schedule.Of(preset)).With(request);
        var appends = request.Append ?? false;
        var earlier = appends ? store.LoadSummary(profile) : null;
        if (preset is null && earlier is not null)
        {
            // Further rounds must ask for each label as the earlier ones did.
            schedule = schedule with { Tasks = earlier.Tasks };
        }

        var usual = earlier is { Model: not null } ? earlier.Options : method.Options;
        var options = request.ApplyTo(TrainRequest.SwitchTo(preset?.Method ?? usual.Method, usual));

        CheckBeforehand(profile, schedule, appends, options);

        // Where the profile's name is the subject, these trials must be recorded under it from the first.
        var isAnotherWearer = wearers.Current.SubjectFollows && profile != wearers.Current.Profile;
        var changed = isAnotherWearer ? wearers.ChooseAsync(profile) : Task.CompletedTask;
        calibrator.StartGuided(profile, schedule, appends, options);
        await changed;
        return PlanOf(profile, options, schedule, warning: appends ? null : WarnOfTooFewRounds(schedule));
    }

    private CalibrateReply CheckIn(CheckInRequest request)
    {
        var active = OwnActiveProfile();
        if (active.Summary is not { Model: { } model, Options: var options, Tasks: var tasks })
        {
            throw new InputException(
                $"A check-in tests a trained profile, and '{active.Profile}' is not. Calibrate first."
            );
        }

        var schedule = Schedule.OfCheckIn([.. model.Labels.Select(Names.CheckLabel)], request) with { Tasks = tasks };
        CheckBeforehand(active.Profile, schedule, appends: true, options);
        calibrator.StartCheckIn(active.Profile, schedule, model, options);
        return PlanOf(active.Profile, options, schedule, warning: null);
    }

    private RecentreReply Recentre(RecentreRequest request)
    {
        var seconds = request.Seconds ?? TrialLength.UsualSeconds;
        var active = OwnActiveProfile();
        if (active.Summary?.Model?.Method != MethodOptions.DefaultMethod)
        {
            throw new InputException(
                $"Re-centring needs a profile trained with {MethodOptions.DefaultMethod}, "
                    + $"and '{active.Profile}' is not. Calibrate first."
            );
        }

        RequireEeg();
        calibrator.StartRecentring(active.Profile, seconds);
        return new RecentreReply(active.Profile, seconds);
    }

    private async Task<ReportMessage> TrainAsync(TrainRequest request)
    {
        var report = await calibrator.RetrainAsync(wearers.Current.RequireProfile(), stored =>
            request.ApplyTo(method.ForRetraining(stored))
        );
        return ReportMessage.Of(report);
    }

    private async Task<CancelReply> CancelAsync(EmptyRequest request) => new(await calibrator.CancelAsync());

    private DaemonStatus OwnActiveProfile()
    {
        var active = status.Current;
        var own = active.Wearer.OwnProfile();
        if (own != active.Profile)
        {
            throw new InputException(
                $"Profile '{active.Profile}' is an earlier subject's own, so it is not adapted to '{own}'. "
                    + "Choose the wearer, or share that profile with profile use."
            );
        }

        return active;
    }

    /// <summary>What cannot work is refused now, not after the wearer has sat through every round.</summary>
    private void CheckBeforehand(string profile, Schedule schedule, bool appends, MethodOptions options)
    {
        RequireEeg();
        folder.CheckWritable(profile);
        var seconds = schedule.TrialCount * schedule.Seconds;
        if (appends)
        {
            store.CheckRoom(profile, schedule.Labels, seconds, headset.Latest.Format?.Montage);
        }

        if (headset.Latest.Format is { } format)
        {
            Trainer.CheckOptions(format.Montage, options, schedule.Seconds);
            memory.Require(format.Montage, options, schedule, appendsTo: appends ? profile : null);
            store.CheckDisk(profile, seconds, format.Montage);
        }

        calibrator.RefuseIfBusy();
    }

    private void RequireEeg()
    {
        status.Current.RefuseIfPaused();
        if (headset.HasReported && headset.Latest is { Connection: not Connection.Streaming } silent)
        {
            throw new InputException($"Calibration needs EEG, and none is arriving. {silent.Message}");
        }
    }
}
