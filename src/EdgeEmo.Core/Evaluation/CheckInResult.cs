using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>How a model did on a new round, before it learnt from that round.</summary>
/// <param name="BalancedAccuracy">From 0 to 1, scored as in the live protocol. No answer counts as wrong.</param>
/// <param name="Chance">What guessing among the round's labels would give.</param>
/// <param name="Match">Whether most of its trials were like the model's; null where that cannot be told.</param>
public sealed record CheckInResult(double BalancedAccuracy, double Chance, ProfileMatch? Match)
{
    private const int FewestSecondsToMatch = 8;

    /// <summary>Plays the trials through the engine as one stream.</summary>
    /// <param name="model">It must not have learnt from these trials.</param>
    /// <param name="round">In the order in which they were recorded, each with one of the model's labels.</param>
    /// <param name="options">The smoothing that is used live.</param>
    /// <exception cref="InputException">The model lacks a trial's label, or the trials lack its electrodes.</exception>
    public static CheckInResult Of(EmotionModel model, IReadOnlyList<Trial> round, EngineOptions options)
    {
        Example[] examples = [.. round.Select((trial, index) => new Example(index, trial, ClassOf(trial, model), 1))];
        var protocol = new EvaluationOptions(Split.Session) { Engine = options };
        var outcomes = LivePlay.Score(model, model.Labels, examples, protocol, 1.0 / model.Labels.Count);
        var answers = Confusion.Sum(model.Labels.Count, outcomes.Select(outcome => outcome.Answers));
        return new CheckInResult(answers.BalancedAccuracy, answers.Chance, MatchOf(model, round));
    }

    /// <summary>The same figures with fewer digits, for printing.</summary>
    /// <param name="decimals">How many digits follow the point.</param>
    public CheckInResult Rounded(int decimals) =>
        new(Math.Round(BalancedAccuracy, decimals), Math.Round(Chance, decimals), Match);

    /// <summary>The result in plain words.</summary>
    public string Describe()
    {
        var figure =
            $"Before it learnt today's round, the profile was right {100 * BalancedAccuracy:0} % of the time on it, "
            + $"where guessing gives {100 * Chance:0} %. One round gives only a rough figure.";
        return Match == ProfileMatch.Poor
            ? $"{figure} The signal was unlike the profile's: if somebody else wore the headset, roll the profile back."
            : figure;
    }

    private static int ClassOf(Trial trial, EmotionModel model)
    {
        var index = trial.Label is null
            ? -1
            : model.Labels.Select(Names.CheckLabel).ToList().IndexOf(Names.CheckLabel(trial.Label));
        if (index < 0)
        {
            throw new InputException(
                $"A trial has the label {Names.Quote(trial.Label ?? "")}, "
                    + $"and the model knows only {string.Join(", ", model.Labels)}."
            );
        }

        return index;
    }

    private static ProfileMatch? MatchOf(EmotionModel model, IReadOnlyList<Trial> round)
    {
        var distances = round
            .Select(trial => model.DistanceOf(trial.Eeg, FewestSecondsToMatch))
            .OfType<float>()
            .ToList();
        if (distances.Count == 0)
        {
            return null;
        }

        var near = distances.Count(distance => distance < Likeness.PoorFromDistance);
        return 2 * near >= distances.Count ? ProfileMatch.Good : ProfileMatch.Poor;
    }
}
