using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>Every change to the profiles: one at a time, in the order asked, on the disk before the engine hears of it.</summary>
internal sealed class ProfileService(
    DeviceSettings device,
    MethodSettings method,
    EngineControl engine,
    StatusFeed status,
    HealthTracker health,
    ILogger<ProfileService> log
) : IHostedService, IDisposable
{
    private const string Part = "profile";
    private const long ReturnMemoryAfterBytes = 2 * 1024 * 1024;

    private readonly ProfileStore _store = new(FolderOf(device), warning => health.Report(Part, warning));
    private readonly SemaphoreSlim _turn = new(1);

    private string ActiveName => status.Current.Profile;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            Show(_store.ActiveName ?? DaemonStatus.DefaultProfile);
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            health.Report(Part, $"No profile could be loaded, so states are uncalibrated. {unreadable.Message}");
            status.Update(current => current);
        }

        WhyUnwritable();
        return Task.CompletedTask;
    }

    /// <summary>Lets a save that is under way finish.</summary>
    public Task StopAsync(CancellationToken cancellationToken) => InTurnAsync(() => true);

    public void Dispose() => _turn.Dispose();

    public Task<DaemonStatus> AddTrialAsync(Trial trial) =>
        InTurnAsync(() =>
        {
            var profile = _store.Load(ActiveName) ?? new Profile([], method.Options, null, null);
            return Amend(profile with { Trials = Joined(ActiveName, profile.Trials, [trial]) });
        });

    public Task<DaemonStatus> RateLastTrialAsync(Rating rating) =>
        InTurnAsync(() =>
        {
            var profile = LoadActive("rate");
            return Amend(
                profile with
                {
                    Trials = [.. profile.Trials.SkipLast(1), profile.Trials[^1] with { Rating = rating }],
                }
            );
        });

    /// <param name="chooseOptions">Given the options that the profile was last trained with.</param>
    /// <param name="starting">Called once the request has been found sound.</param>
    public Task<CalibrationReport> RetrainAsync(
        Func<MethodOptions, MethodOptions> chooseOptions,
        Action starting,
        CancellationToken stop
    ) =>
        InTurnAsync(() =>
        {
            var profile = LoadActive("train on");
            var options = chooseOptions(profile.Options);
            Trainer.CheckOptions(profile.Trials[0].Eeg.Montage, options);
            starting();
            return Train(ActiveName, profile.Trials, options, stop);
        });

    /// <param name="appends">Adds the trials to the profile's own as further rounds, in place of starting afresh.</param>
    public Task<CalibrationReport> SaveCalibrationAsync(
        string name,
        IReadOnlyList<Trial> trials,
        bool appends,
        MethodOptions options,
        CancellationToken stop
    ) =>
        InTurnAsync(() =>
        {
            var earlier = appends ? _store.Load(name)?.Trials ?? [] : [];
            var roundsBefore = earlier.Max(trial => trial.Round) ?? 0;
            return Train(
                name,
                Joined(name, earlier, trials.Select(trial => trial with { Round = trial.Round + roundsBefore })),
                options,
                stop
            );
        });

    /// <summary>Adapts the active model to a headset that was put on again. The verdict stays that of the calibration.</summary>
    public Task<CalibrationReport> RecentreAsync(EegClip baseline) =>
        InTurnAsync(() =>
        {
            var profile = LoadActive("re-centre");
            var model = profile.Model
                ?? throw new InputException(
                    $"Profile '{ActiveName}' has not been trained, so there is nothing to re-centre."
                );
            _store.Amend(ActiveName, profile with { Model = model.Recentre(baseline) });
            Show(ActiveName);
            return profile.Report!;
        });

    /// <summary>Refuses a profile that could not be saved, so that no calibration is sat through in vain.</summary>
    public void CheckWritable(string name)
    {
        _store.CheckWritable(name);
        if (WhyUnwritable() is { } problem)
        {
            throw new InputException(problem);
        }
    }

    public Task<DaemonStatus> ListAsync() => InTurnAsync(ShowNames);

    public Task<DaemonStatus> UseAsync(string name) =>
        InTurnAsync(() =>
        {
            // The default profile can always be chosen, as the way back to having none.
            _store.ActiveName = name == DaemonStatus.DefaultProfile ? name : Existing(name);
            return Show(name);
        });

    public Task<DaemonStatus> DeleteAsync(string name) =>
        InTurnAsync(() =>
        {
            _store.Delete(name);
            if (name != ActiveName)
            {
                return ShowNames();
            }

            _store.ActiveName = DaemonStatus.DefaultProfile;
            return Show(DaemonStatus.DefaultProfile);
        });

    public Task<DaemonStatus> RollbackAsync(string? name) =>
        InTurnAsync(() =>
        {
            name ??= ActiveName;
            _store.Rollback(name);
            return name == ActiveName ? Show(name) : ShowNames();
        });

    private static string FolderOf(DeviceSettings device) => Path.Combine(device.StateDir, "profiles");

    private static List<Trial> Joined(string name, IReadOnlyList<Trial> earlier, IEnumerable<Trial> added)
    {
        List<Trial> trials = [.. earlier, .. added];
        Profile.CheckLimits(trials);
        return trials[0].Eeg.Montage.Names.ToHashSet().SetEquals(trials[^1].Eeg.Montage.Names)
            ? trials
            : throw new InputException(
                $"Profile '{name}' was made with other electrodes ({trials[0].Eeg.Montage}). Calibrate a new profile."
            );
    }

    /// <summary>Tries the state folder, and keeps <c>health</c> up to date about it.</summary>
    private string? WhyUnwritable()
    {
        try
        {
            Disk.Instance.CreateFolder(FolderOf(device));
            using var trial = File.Create(
                Path.Combine(FolderOf(device), $".{Environment.ProcessId}.~test"),
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
            trial.WriteByte(0);
            health.Clear("state_dir");
            return null;
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            var problem =
                $"No calibration can be saved, because {FolderOf(device)} cannot be written ({failure.Message.TrimEnd('.')}). "
                + $"Free some space, give the folder to the user {Environment.UserName}, or choose another with state_dir.";
            health.Report("state_dir", problem);
            return problem;
        }
    }

    private Profile LoadActive(string purpose) =>
        _store.Load(ActiveName) is { Trials.Count: > 0 } profile
            ? profile
            : throw new InputException(
                $"Profile '{ActiveName}' has no trial to {purpose}. Calibrate, or add trials with label."
            );

    private string Existing(string name) =>
        _store.Exists(name)
            ? name
            : throw new InputException(
                $"There is no profile '{name}'. The profiles are: {string.Join(", ", _store.Names().DefaultIfEmpty("none yet"))}."
            );

    private DaemonStatus Amend(Profile profile)
    {
        _store.Amend(ActiveName, profile);

        // The model is the same, so the engine is left alone and does not warm up again.
        status.Update(current => current with { Summary = profile.Summarize() });
        return ShowNames();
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
        _store.Save(name, new Profile(trials, options, model, report));
        _store.ActiveName = name;
        Show(name);
        return report;
    }

    private DaemonStatus Show(string name)
    {
        health.Clear(Part);
        var summary = _store.LoadSummary(name);
        engine.Active = summary?.Model is { } model ? new ActiveModel(name, model) : null;
        status.Update(current => current with { Profile = name, Summary = summary });
        if (summary?.Model is { } loaded)
        {
            log.LogInformation(
                "Using profile '{Name}': {Method}, {Trust}.",
                name,
                loaded.Method,
                Json.NameOf(loaded.Trust)
            );
        }

        return ShowNames();
    }

    private DaemonStatus ShowNames()
    {
        var names = _store.Names();
        status.Update(current => current with { Profiles = names });
        return status.Current;
    }

    private async Task<T> InTurnAsync<T>(Func<T> work)
    {
        await _turn.WaitAsync();
        var allocatedBefore = GC.GetTotalAllocatedBytes();
        try
        {
            return await Task.Run(work);
        }
        finally
        {
            // A daemon that hardly allocates would otherwise hold the trials' dead copies for days.
            if (GC.GetTotalAllocatedBytes() - allocatedBefore > ReturnMemoryAfterBytes)
            {
                GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }

            _turn.Release();
        }
    }
}
