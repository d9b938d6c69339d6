using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>
/// Keeps the engine and the status in step with the wearer and their stored profile.
/// To change the person, go through <see cref="WearerService"/>, which also ends what belonged to the one before.
/// </summary>
internal sealed class PresentWearer(
    ProfileStore store,
    WearerFile file,
    EngineControl engine,
    StatusFeed status,
    HealthTracker health,
    ILogger<PresentWearer> log
) : IHostedService
{
    public const string ProfilePart = "profile";

    private readonly Lock _gate = new();

    public Wearer Current => status.Current.Wearer;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Show(file.Load());
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Stores the wearer, and loads their profile if it is another.</summary>
    public void Set(Wearer wearer)
    {
        lock (_gate)
        {
            if (wearer == Current)
            {
                return;
            }

            file.Save(wearer);
            if (wearer.Profile == Current.Profile)
            {
                status.Update(current => current with { Wearer = wearer });
            }
            else
            {
                Show(wearer);
            }
        }
    }

    /// <summary>Call it when a profile's file has changed. Only the active one reaches the engine.</summary>
    public DaemonStatus Reload(string profile)
    {
        lock (_gate)
        {
            if (profile == Current.Profile)
            {
                file.Save(Current);
                Show(Current);
            }

            return ListProfiles();
        }
    }

    /// <summary>For a change that left the model as it was, so that the engine does not warm up again.</summary>
    public DaemonStatus ShowTrials(string profile, ProfileSummary summary)
    {
        lock (_gate)
        {
            var names = store.Names();
            status.Update(current =>
                current with
                {
                    Profiles = names,
                    Summary = profile == current.Wearer.Profile ? summary : current.Summary,
                }
            );
            return status.Current;
        }
    }

    public DaemonStatus ListProfiles()
    {
        lock (_gate)
        {
            var names = store.Names();
            status.Update(current => current with { Profiles = names });
            return status.Current;
        }
    }

    private void Show(Wearer wearer)
    {
        var (names, summary) = TryLoad(wearer.Profile);
        var model = summary?.Model;
        engine.Active = model is null ? null : new ActiveModel(wearer.Profile!, model);
        status.Update(current => current with { Wearer = wearer, Profiles = names, Summary = summary });
        if (model is not null)
        {
            log.LogInformation(
                "Using profile '{Name}': {Method}, {Trust}.",
                wearer.Profile,
                model.Method,
                Wire.NameOf(model.Trust)
            );
        }
    }

    private (IReadOnlyList<string> Names, ProfileSummary? Summary) TryLoad(string? profile)
    {
        health.Clear(ProfilePart);
        try
        {
            return (store.Names(), profile is null ? null : store.LoadSummary(profile));
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            health.Report(ProfilePart, $"No profile could be loaded, so states are uncalibrated. {unreadable.Message}");
            return (status.Current.Profiles, null);
        }
    }
}
