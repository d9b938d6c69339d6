using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The trial that <c>rate</c> means: the one that the wearer has just felt, and never an older one.</summary>
internal sealed class LastTrial : IEndsWithWearer
{
    /// <summary>Null where no trial is meant, as after a restart: the last one may be another person's.</summary>
    private volatile Meant? _meant;

    /// <summary>Null where no trial is meant.</summary>
    public string? Profile => _meant?.Profile;

    public void Note(string profile, Trial trial) => _meant = new Meant(profile, TrialId.Of(trial));

    public void Forget() => _meant = null;

    public Task FollowAsync(WearerChange change)
    {
        if (change.MayBeAnotherPerson || (change.GoneProfile is not null && change.GoneProfile == Profile))
        {
            Forget();
        }

        return Task.CompletedTask;
    }

    /// <summary>Refuses any trial but the one that is meant now, however much later it is called.</summary>
    public Action<Trial> Check()
    {
        var meant = _meant;
        return trial =>
        {
            if (meant?.Id != TrialId.Of(trial))
            {
                throw new InputException(
                    "There is no trial to rate: the last one was not kept, or is from an earlier time. "
                        + "To say how you feel now, send label with valence and arousal."
                );
            }
        };
    }

    private sealed record Meant(string Profile, int Id);
}
