using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>
/// Every change to a stored profile: one at a time, in the order asked, and on the disk before the engine hears of it.
/// Each names its profile, because another may be the active one by the time that its turn comes.
/// </summary>
internal sealed class ProfileService(
    ProfileStore store,
    PresentWearer present,
    MethodSettings method,
    TrainingMemory memory
) : IHostedService, IDisposable
{
    private readonly WorkTurns _turns = new();

    public bool IsBusy => _turns.IsBusy;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Lets a save that is under way finish.</summary>
    public Task StopAsync(CancellationToken cancellationToken) => _turns.FinishAsync();

    public void Dispose() => _turns.Dispose();

    /// <summary>Gives the number of trials that the profile then holds.</summary>
    public Task<int> AddTrialAsync(string name, Trial trial) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadOrBegin(name);
            var earlier = CheckInRoom.Make(profile.Trials, left => left + trial.Eeg.Seconds <= Limits.ProfileSeconds);
            Amend(name, profile with { Trials = Joined(name, earlier, [trial]) });
            return earlier.Count + 1;
        });

    /// <param name="check">May refuse the last trial.</param>
    public Task RateLastTrialAsync(string name, Rating rating, Action<Trial> check) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadWithTrials(name, "rate");
            check(profile.Trials[^1]);
            var rated = profile.Trials[^1] with { Rating = rating };
            return Amend(name, profile with { Trials = [.. profile.Trials.SkipLast(1), rated] });
        });

    /// <summary>Gives what is left and what was dropped. The model stays, and a rollback undoes it.</summary>
    public Task<(Profile Left, IReadOnlyList<Trial> Dropped)> DropTrialsAsync(
        string name,
        Func<IReadOnlyList<Trial>, IReadOnlyList<Trial>> choose
    ) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadOrBegin(name);
            var dropped = choose(profile.Trials);
            if (dropped.Count > 0)
            {
                var gone = dropped.ToHashSet(ReferenceEqualityComparer.Instance);
                profile = profile with { Trials = [.. profile.Trials.Where(trial => !gone.Contains(trial))] };
                store.Revise(name, profile);
                present.ShowTrials(name, profile.Summarize());
            }

            return (profile, dropped);
        });

    /// <param name="chooseOptions">Given the options that the profile was last trained with.</param>
    /// <param name="starting">Called once the request has been found sound.</param>
    public Task<CalibrationReport> RetrainAsync(
        string name,
        Func<MethodOptions, MethodOptions> chooseOptions,
        Action starting,
        CancellationToken stop
    ) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadWithTrials(name, "train on");
            var options = chooseOptions(profile.Options);
            Trainer.CheckOptions(profile.Trials[0].Eeg.Montage, options);
            starting();
            var trained = Trained(profile with { Options = options }, stop);
            store.Revise(name, trained);
            present.Reload(name);
            return trained.Report!;
        });

    /// <summary>
    /// Stores the trials before it trains on them, so that no failure, stop or power cut in training loses them.
    /// Until the training has ended well, the profile keeps the model that it had.
    /// </summary>
    /// <param name="appends">
    /// Adds the trials to the profile's own as further rounds, instead of starting afresh.
    /// </param>
    /// <param name="isUnwanted">Whether it has been cancelled, so that the profile is to be as it was before.</param>
    /// <param name="checkIn">For a check-in: how the profile did on these trials.</param>
    public Task<CalibrationReport> SaveCalibrationAsync(
        string name,
        IReadOnlyList<Trial> trials,
        bool appends,
        MethodOptions options,
        Func<bool> isUnwanted,
        CheckInResult? checkIn,
        CancellationToken stop
    ) =>
        _turns.RunAsync(() =>
        {
            if (isUnwanted())
            {
                throw new OperationCanceledException(stop);
            }

            var isNew = !store.Exists(name);
            var before = store.LoadSummary(name);
            var earlier = appends ? store.Load(name)?.Trials ?? [] : [];
            var roundsBefore = earlier.Max(trial => trial.Round) ?? 0;
            var renumbered = trials.Select(trial => trial with { Round = trial.Round + roundsBefore });
            var left = WithRoomFor(trials, earlier, options);
            var alone = new Profile(trials, options, before?.Model, before?.Report);
            var kept = alone with { Trials = JoinedOrSavedAlone(name, left, renumbered, alone) };

            // Daily check-ins must not push the calibrations out of the history.
            Action<string, Profile> save = checkIn is null ? store.Save : store.Revise;
            save(name, kept);
            try
            {
                var trained = Trained(kept, stop);
                trained = trained with { Report = Extended(trained.Report!, checkIn, left.Count < earlier.Count) };
                store.Amend(name, trained);
                return trained.Report!;
            }
            catch (OperationCanceledException) when (isUnwanted())
            {
                TakeBack(name, isNew, hadSoundVersion: before is not null);
                throw;
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                throw new InputException(
                    $"The training failed, but the trials are kept in profile '{name}' for a train request. "
                        + failure.Message,
                    failure
                );
            }
            finally
            {
                present.Reload(name);
            }
        });

    /// <summary>Adapts the model to a headset that was put on again. The verdict stays as it was.</summary>
    public Task<CalibrationReport> RecentreAsync(string name, EegClip baseline, CancellationToken stop) =>
        _turns.RunAsync(() =>
        {
            stop.ThrowIfCancellationRequested();
            var profile = LoadWithTrials(name, "re-centre");
            if (profile.Model is null)
            {
                throw new InputException($"Profile '{name}' has not been trained, so there is nothing to re-centre.");
            }

            store.Amend(name, profile with { Model = profile.Model.Recentre(baseline) });
            present.Reload(name);
            return profile.Report!;
        });

    public Task ListAsync() => _turns.RunAsync(present.ListProfiles);

    public Task DeleteAsync(string name) =>
        _turns.RunAsync(() =>
        {
            // A first calibration that the deletion has ended may have taken its profile with it.
            store.Erase(name);
            return present.Reload(name);
        });

    public Task RollbackAsync(string name) =>
        _turns.RunAsync(() =>
        {
            store.Rollback(name);
            return present.Reload(name);
        });

    private static List<Trial> Joined(string name, IReadOnlyList<Trial> earlier, IEnumerable<Trial> added)
    {
        List<Trial> trials = [.. earlier, .. added];
        Profile.CheckLimits(trials);
        var firstMontage = trials[0].Eeg.Montage;
        if (!firstMontage.Names.ToHashSet().SetEquals(trials[^1].Eeg.Montage.Names))
        {
            throw new InputException(
                $"Profile '{name}' was made with other electrodes ({firstMontage}). Calibrate a new profile."
            );
        }

        return trials;
    }

    private static Profile Trained(Profile profile, CancellationToken stop)
    {
        var (model, report) = Trainer.Train(profile.Trials, profile.Options, stop);
        stop.ThrowIfCancellationRequested();
        return profile with { Model = model, Report = report };
    }

    private static CalibrationReport Extended(CalibrationReport report, CheckInResult? checkIn, bool hasMadeRoom)
    {
        var room = hasMadeRoom ? "The profile is full, so its oldest check-in made room." : null;
        string?[] sentences = [checkIn?.Describe(), report.Advice, room];
        return report with { Checkin = checkIn, Advice = string.Join(' ', sentences.OfType<string>()) };
    }

    private IReadOnlyList<Trial> WithRoomFor(
        IReadOnlyList<Trial> added,
        IReadOnlyList<Trial> earlier,
        MethodOptions options
    )
    {
        var addedSeconds = added.Sum(trial => trial.Eeg.Seconds);
        var labelCount = earlier.Concat(added).DistinctBy(trial => trial.Label).Count();
        return CheckInRoom.Make(earlier, left =>
            left + addedSeconds <= Limits.ProfileSeconds
            && memory.Fits(added[0].Eeg.Montage, options, left + addedSeconds, labelCount)
        );
    }

    /// <summary>The trials fitted when they were begun, but a rollback may have changed the profile since.</summary>
    private List<Trial> JoinedOrSavedAlone(
        string name,
        IReadOnlyList<Trial> earlier,
        IEnumerable<Trial> added,
        Profile alone
    )
    {
        try
        {
            return Joined(name, earlier, added);
        }
        catch (InputException misfit) when (earlier.Count > 0)
        {
            store.Save(name, alone);
            present.Reload(name);
            throw new InputException(
                $"The new trials do not fit the earlier ones, so they are kept as a new version of profile '{name}'. "
                    + $"A rollback returns to the earlier ones. {misfit.Message}",
                misfit
            );
        }
    }

    private Profile LoadOrBegin(string name) =>
        store.Load(name) ?? new Profile([], method.Options, Model: null, Report: null);

    private Profile LoadWithTrials(string name, string purpose)
    {
        if (store.Load(name) is not { Trials.Count: > 0 } profile)
        {
            throw new InputException(
                $"Profile '{name}' has no trial to {purpose}. Calibrate, or add trials with label."
            );
        }

        return profile;
    }

    private DaemonStatus Amend(string name, Profile profile)
    {
        store.Amend(name, profile);
        return present.ShowTrials(name, profile.Summarize());
    }

    private void TakeBack(string name, bool isNew, bool hadSoundVersion)
    {
        if (isNew)
        {
            store.Delete(name);
        }
        else if (hadSoundVersion)
        {
            store.Rollback(name);
        }
    }
}
