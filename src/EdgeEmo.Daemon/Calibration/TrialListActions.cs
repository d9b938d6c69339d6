using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The <c>trials</c> action, which lists the active profile's trials and undoes a mistaken one.</summary>
internal sealed class TrialListActions(ProfileService profiles, PresentWearer wearer, CalibrationEvents events)
    : IActionProvider
{
    private const string RetrainAdvice = "The model stays as it is until the next train request.";

    public IEnumerable<ActionHandler> Handlers => [ActionHandler.For(Actions.Trials, RunAsync)];

    private static IReadOnlyList<Trial> ChooseToDrop(TrialsRequest request, string profile, IReadOnlyList<Trial> trials)
    {
        InputException Absent(string what) =>
            new($"Profile '{profile}' has no trial {what}. The trials request alone lists them.");

        if (request.DropLabel is { } label)
        {
            List<Trial> labelled = [.. trials.Where(trial => trial.Label == label)];
            return labelled.Count > 0 ? labelled : throw Absent($"of {Names.Quote(label)}");
        }

        return request.Drop switch
        {
            { Id: { } id } => [trials.LastOrDefault(trial => TrialId.Of(trial) == id) ?? throw Absent($"with id {id}")],
            not null => [trials.Count > 0 ? trials[^1] : throw Absent("to drop")],
            null => [],
        };
    }

    private static ListedTrial Describe(Trial trial, List<int?> sittings) =>
        new(
            TrialId.Of(trial),
            trial.Label,
            trial.Rating?.Valence,
            trial.Rating?.Arousal,
            trial.Round,
            trial.Session is null ? null : sittings.IndexOf(trial.Session) + 1,
            trial.Eeg.Seconds,
            trial.IsCheckIn
        );

    private async Task<TrialsReply> RunAsync(TrialsRequest request)
    {
        var name = wearer.Current.RequireProfile();
        var (profile, dropped) = await profiles.DropTrialsAsync(name, trials => ChooseToDrop(request, name, trials));
        if (dropped.Count > 0)
        {
            events.DropTrials([.. dropped.Select(TrialId.Of)]);
        }

        var advice = dropped.Count > 0 && profile.Model is not null ? RetrainAdvice : null;
        var sittings = profile.Trials.Select(trial => trial.Session).Distinct().ToList();
        return new TrialsReply(
            name,
            [.. profile.Trials.Select(trial => Describe(trial, sittings))],
            dropped.Count,
            advice
        );
    }
}
