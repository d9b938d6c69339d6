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
internal sealed class ProfileService(ProfileStore store, PresentWearer present, MethodSettings method)
    : IHostedService,
        IDisposable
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
            var profile = store.Load(name) ?? new Profile([], method.Options, Model: null, Report: null);
            Amend(name, profile with { Trials = Joined(name, profile.Trials, [trial]) });
            return profile.Trials.Count + 1;
        });

    public Task RateLastTrialAsync(string name, Rating rating) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadWithTrials(name, "rate");
            var rated = profile.Trials[^1] with { Rating = rating };
            return Amend(name, profile with { Trials = [.. profile.Trials.SkipLast(1), rated] });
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
            return Train(name, profile.Trials, options, stop);
        });

    /// <param name="appends">
    /// Adds the trials to the profile's own as further rounds, instead of starting afresh.
    /// </param>
    public Task<CalibrationReport> SaveCalibrationAsync(
        string name,
        IReadOnlyList<Trial> trials,
        bool appends,
        MethodOptions options,
        CancellationToken stop
    ) =>
        _turns.RunAsync(() =>
        {
            var earlierProfile = appends ? store.Load(name) : null;
            var earlier = earlierProfile?.Trials ?? [];
            var roundsBefore = earlier.Max(trial => trial.Round) ?? 0;
            var renumbered = trials.Select(trial => trial with { Round = trial.Round + roundsBefore });
            return Train(name, Joined(name, earlier, renumbered), options, stop);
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
            store.Delete(name);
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

    private CalibrationReport Train(
        string name,
        IReadOnlyList<Trial> trials,
        MethodOptions options,
        CancellationToken stop
    )
    {
        var (model, report) = Trainer.Train(trials, options, stop);
        stop.ThrowIfCancellationRequested();
        store.Save(name, new Profile(trials, options, model, report));
        present.Reload(name);
        return report;
    }
}
