using EdgeEmo.Core;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>
/// Every change of wearer. Each takes effect before its method returns, so the next request is the new wearer's. Its
/// task completes once all that belonged to the person before has ended.
/// </summary>
internal sealed class WearerService(
    PresentWearer present,
    ProfileStore store,
    ProfileService profiles,
    EngineControl engine,
    IEnumerable<IEndsWithWearer> parts,
    TimeProvider clock
)
{
    /// <summary>Long enough to say who is next, and then to fit the headset.</summary>
    private static readonly TimeSpan ChoiceLasts = TimeSpan.FromMinutes(10);

    private readonly Lock _gate = new();
    private long? _chosenTimestamp;

    public Wearer Current => present.Current;

    /// <summary>A request has named the wearer, which counts for more than any guess.</summary>
    public bool WasChosenLately
    {
        get
        {
            lock (_gate)
            {
                return _chosenTimestamp is { } chosen && clock.GetElapsedTime(chosen) < ChoiceLasts;
            }
        }
    }

    /// <summary>Switches the profile and the subject together.</summary>
    /// <param name="name">Null for a guest. Two guests are never taken for one person.</param>
    public Task ChooseAsync(string? name)
    {
        if (name is null)
        {
            return ChangeAsync(before => new(before, Wearer.Guest, MayBeAnotherPerson: true));
        }

        ProfileStore.CheckName(name);
        return ChangeAsync(before => Between(before, Wearer.Named(name)));
    }

    /// <summary>For a guess at who it is: switches the wearer and profile, but relabels no recording.</summary>
    /// <param name="profile">Null for nobody known, who is then a guest.</param>
    public Task RecogniseAsync(string? profile)
    {
        lock (_gate)
        {
            if (WasChosenLately || engine.IsCalibrating)
            {
                return Task.CompletedTask;
            }

            var guessed = Current with { Name = profile, Profile = profile, BorrowsProfile = false, IsGuess = true };
            return ApplyAsync(Between(Current, guessed));
        }
    }

    public Task UseProfileAsync(string name)
    {
        // The default profile can always be chosen, as the way back to having none.
        if (name != Wearer.DefaultProfile)
        {
            RequireStored(name);
        }

        if (name == Current.Profile)
        {
            // Its file may have been replaced by hand.
            present.Reload(name);
        }

        return ChangeAsync(before => Between(before, before.WithProfile(name)));
    }

    public Task SetSubjectAsync(string subject) =>
        ChangeAsync(before =>
        {
            var after = before.WithSubject(subject);
            ProfileStore.CheckName(after.Profile!);
            var onlyGetsAName = before.Subject is null && before.Profile == after.Profile;
            return onlyGetsAName ? new(before, after, MayBeAnotherPerson: false) : Between(before, after);
        });

    public async Task DeleteProfileAsync(string name)
    {
        RequireStored(name);
        var ended = ChangeAsync(before =>
        {
            var isActive = before.Profile == name;
            var after = isActive ? WithoutProfile(before) : before;
            return new(before, after, MayBeAnotherPerson: isActive) { GoneProfile = name };
        });
        await Task.WhenAll(ended, profiles.DeleteAsync(name));
    }

    /// <summary>Whether or not the profile exists. A subject who had it on loan stays the subject.</summary>
    public async Task EraseProfileAsync(string name)
    {
        var ended = ChangeAsync(before =>
        {
            var after = before.Profile == name ? Wearer.Named(before.Subject) : before;
            return Between(before, after) with { GoneProfile = name };
        });
        await Task.WhenAll(ended, profiles.DeleteAsync(name));
    }

    /// <summary>Finished recordings keep the subject that they were made under.</summary>
    public Task RenameAsync(string from, string to)
    {
        CheckRenaming(from, to);
        if (store.Exists(from))
        {
            store.Rename(from, to);
        }

        var ended = ChangeAsync(before =>
            new(before, before.Renamed(from, to), MayBeAnotherPerson: false) { GoneProfile = from }
        );
        present.ListProfiles();
        return ended;
    }

    private static WearerChange Between(Wearer before, Wearer after) =>
        new(before, after, MayBeAnotherPerson: before.Name != after.Name || before.Profile != after.Profile);

    /// <summary>Somebody who was named must not fall to a default profile that is another person's.</summary>
    private Wearer WithoutProfile(Wearer wearer)
    {
        if (!wearer.SubjectFollows)
        {
            return wearer.WithProfile(Wearer.DefaultProfile);
        }

        var isDefaultTaken = wearer.Profile != Wearer.DefaultProfile && store.Exists(Wearer.DefaultProfile);
        return isDefaultTaken ? Wearer.Guest : Wearer.Unnamed with { ProfileFollows = true, SubjectFollows = true };
    }

    private void RequireStored(string name)
    {
        if (!store.Exists(name))
        {
            var names = string.Join(", ", store.Names().DefaultIfEmpty("none yet"));
            throw new InputException($"There is no profile '{name}'. The profiles are: {names}.");
        }
    }

    private void CheckRenaming(string from, string to)
    {
        if (from != Current.Name)
        {
            RequireStored(from);
        }

        if (store.Exists(to) || to == Current.Name || to == Current.Profile)
        {
            throw new InputException($"The name '{to}' is taken. Choose another, or delete that profile first.");
        }

        if (engine.IsCalibrating || profiles.IsBusy)
        {
            throw new InputException("A profile is being calibrated, trained or saved. Rename once that has ended.");
        }
    }

    private Task ChangeAsync(Func<Wearer, WearerChange> decide)
    {
        lock (_gate)
        {
            var change = decide(Current);
            if (change.GoneProfile is null)
            {
                _chosenTimestamp = clock.GetTimestamp();
            }

            return ApplyAsync(change);
        }
    }

    private Task ApplyAsync(WearerChange change)
    {
        var endings = new List<Task>();
        foreach (var part in parts)
        {
            endings.Add(part.FollowAsync(change));
        }

        if (change.MayBeAnotherPerson)
        {
            engine.ForgetWearer();
        }

        present.Set(change.After);
        return Task.WhenAll(endings);
    }
}
