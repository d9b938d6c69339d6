using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>
/// Every change to the profiles: one at a time, in the order asked, and on the disk before the engine hears of it.
/// </summary>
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
    private const string FolderPart = "state_dir";

    private readonly ProfileStore _store = new(FolderOf(device), warning => health.Report(Part, warning));
    private readonly WorkTurns _turns = new();

    private string ActiveName => status.Current.Profile;

    public static string FolderOf(DeviceSettings device) => Path.Combine(device.StateDir, "profiles");

    public Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            Activate(_store.ActiveName ?? DaemonStatus.DefaultProfile);
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            health.Report(Part, $"No profile could be loaded, so states are uncalibrated. {unreadable.Message}");
            status.Announce();
        }

        TryFolder();
        return Task.CompletedTask;
    }

    /// <summary>Lets a save that is under way finish.</summary>
    public Task StopAsync(CancellationToken cancellationToken) => _turns.FinishAsync();

    public void Dispose() => _turns.Dispose();

    public Task<DaemonStatus> AddTrialAsync(Trial trial) =>
        _turns.RunAsync(() =>
        {
            var profile = _store.Load(ActiveName) ?? new Profile([], method.Options, Model: null, Report: null);
            return Amend(profile with { Trials = Joined(ActiveName, profile.Trials, [trial]) });
        });

    public Task<DaemonStatus> RateLastTrialAsync(Rating rating) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadActive("rate");
            var rated = profile.Trials[^1] with { Rating = rating };
            return Amend(profile with { Trials = [.. profile.Trials.SkipLast(1), rated] });
        });

    /// <param name="chooseOptions">Given the options that the profile was last trained with.</param>
    /// <param name="starting">Called once the request has been found sound.</param>
    public Task<CalibrationReport> RetrainAsync(
        Func<MethodOptions, MethodOptions> chooseOptions,
        Action starting,
        CancellationToken stop
    ) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadActive("train on");
            var options = chooseOptions(profile.Options);
            Trainer.CheckOptions(profile.Trials[0].Eeg.Montage, options);
            starting();
            return Train(ActiveName, profile.Trials, options, stop);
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
            var earlierProfile = appends ? _store.Load(name) : null;
            var earlier = earlierProfile?.Trials ?? [];
            var roundsBefore = earlier.Max(trial => trial.Round) ?? 0;
            var renumbered = trials.Select(trial => trial with { Round = trial.Round + roundsBefore });
            return Train(name, Joined(name, earlier, renumbered), options, stop);
        });

    /// <summary>Adapts the active model to a headset that was put on again. The verdict stays as it was.</summary>
    public Task<CalibrationReport> RecentreAsync(EegClip baseline) =>
        _turns.RunAsync(() =>
        {
            var profile = LoadActive("re-centre");
            if (profile.Model is null)
            {
                throw new InputException(
                    $"Profile '{ActiveName}' has not been trained, so there is nothing to re-centre."
                );
            }

            _store.Amend(ActiveName, profile with { Model = profile.Model.Recentre(baseline) });
            Activate(ActiveName);
            return profile.Report!;
        });

    /// <summary>Refuses a profile that could not be saved, so that no calibration is sat through in vain.</summary>
    public void CheckWritable(string name)
    {
        _store.CheckWritable(name);
        var problem = TryFolder();
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    public Task<DaemonStatus> ListAsync() => _turns.RunAsync(RefreshNames);

    public Task<DaemonStatus> UseAsync(string name) =>
        _turns.RunAsync(() =>
        {
            // The default profile can always be chosen, as the way back to having none.
            if (name != DaemonStatus.DefaultProfile && !_store.Exists(name))
            {
                var names = string.Join(", ", _store.Names().DefaultIfEmpty("none yet"));
                throw new InputException($"There is no profile '{name}'. The profiles are: {names}.");
            }

            _store.ActiveName = name;
            return Activate(name);
        });

    public Task<DaemonStatus> DeleteAsync(string name) =>
        _turns.RunAsync(() =>
        {
            _store.Delete(name);
            if (name != ActiveName)
            {
                return RefreshNames();
            }

            _store.ActiveName = DaemonStatus.DefaultProfile;
            return Activate(DaemonStatus.DefaultProfile);
        });

    /// <param name="name">Null is the active profile.</param>
    public Task<DaemonStatus> RollbackAsync(string? name) =>
        _turns.RunAsync(() =>
        {
            name ??= ActiveName;
            _store.Rollback(name);
            return name == ActiveName ? Activate(name) : RefreshNames();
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

    /// <summary>Writes a test file, and keeps <c>health</c> up to date. Gives the problem, if there is one.</summary>
    private string? TryFolder()
    {
        var folder = FolderOf(device);
        try
        {
            Disk.Instance.CreateFolder(folder);
            var testPath = Path.Combine(folder, $".{Environment.ProcessId}.~test");
            using var testFile = File.Create(testPath, bufferSize: 0, FileOptions.DeleteOnClose);
            testFile.WriteByte(0);
            health.Clear(FolderPart);
            return null;
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            var problem =
                $"No calibration can be saved, because {folder} cannot be written ({failure.Message.TrimEnd('.')}). "
                + $"Free some space, give the folder to the user {Environment.UserName}, "
                + "or choose another with state_dir.";
            health.Report(FolderPart, problem);
            return problem;
        }
    }

    private Profile LoadActive(string purpose)
    {
        if (_store.Load(ActiveName) is not { Trials.Count: > 0 } profile)
        {
            throw new InputException(
                $"Profile '{ActiveName}' has no trial to {purpose}. Calibrate, or add trials with label."
            );
        }

        return profile;
    }

    private DaemonStatus Amend(Profile profile)
    {
        _store.Amend(ActiveName, profile);

        // The model is the same, so the engine is left alone and does not warm up again.
        status.Update(current => current with { Summary = profile.Summarize() });
        return RefreshNames();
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
        Activate(name);
        return report;
    }

    /// <summary>Loads the profile from the disk, and gives it to the engine and the status.</summary>
    private DaemonStatus Activate(string name)
    {
        health.Clear(Part);
        var summary = _store.LoadSummary(name);
        var model = summary?.Model;
        engine.Active = model is null ? null : new ActiveModel(name, model);
        status.Update(current => current with { Profile = name, Summary = summary });
        if (model is not null)
        {
            log.LogInformation(
                "Using profile '{Name}': {Method}, {Trust}.",
                name,
                model.Method,
                Wire.NameOf(model.Trust)
            );
        }

        return RefreshNames();
    }

    private DaemonStatus RefreshNames()
    {
        var names = _store.Names();
        status.Update(current => current with { Profiles = names });
        return status.Current;
    }
}
