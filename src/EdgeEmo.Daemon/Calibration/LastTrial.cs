using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The trial that <c>rate</c> means: the one that the wearer has just felt, and never an older one.</summary>
internal sealed class LastTrial : IEndsWithWearer
{
    /// <summary>Null until the first trial or change since the start.</summary>
    private volatile Meant? _meant;

    /// <summary>Null where it is the wearer's own.</summary>
    public string? Profile => _meant?.Profile;

    public void Note(string profile, Trial trial) => _meant = new Meant(profile, TrialId.Of(trial));

    public void Forget() => _meant = new Meant(Profile: null, Id: null);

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
            // After a restart nothing says which trial is meant, so no rating is overwritten.
            var isMeant = meant is null ? trial.Rating is null : meant.Id == TrialId.Of(trial);
            if (!isMeant)
            {
                throw new InputException(
                    "There is no trial to rate: the last one was not kept, or is from an earlier time. "
                        + "To say how you feel now, send label with valence and arousal."
                );
            }
        };
    }

    private sealed record Meant(string? Profile, int? Id);
}
