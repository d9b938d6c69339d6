using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// Plays held-out trials through the daemon's own engine, each round or held-out sitting as one stream, and scores what
/// it says.
/// </summary>
internal sealed class LivePlay : ISecondObserver
{
    /// <summary>Scoring starts after this many seconds of a trial, or halfway through a short one.</summary>
    private const int SettleSeconds = 8;

    private readonly List<string?> _emotions = [];

    /// <param name="model">Null where there was nothing to learn from, so that every second goes unanswered.</param>
    public static IEnumerable<TrialOutcome> Score(
        EmotionModel? model,
        IReadOnlyList<string> labels,
        Example[] test,
        EvaluationOptions options,
        double chance
    )
    {
        var indexOf = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        int AnswerOf(string? emotion) => model is null || emotion is null ? Confusion.NoAnswer : indexOf[emotion];
        (int? Session, int? Round) PartOf(Example example) =>
            (example.Trial.Session, options.Split == Split.Session ? null : example.Round);

        foreach (var stream in test.GroupBy(example => (PartOf(example), example.Trial.Eeg.Montage)))
        {
            var play = new LivePlay();
            var format = new StreamFormat(stream.Key.Montage, EegWindow.RateHz);
            var engine = new EmotionEngine(format, options.Engine, play);
            engine.Use(model);
            int? previous = null;
            foreach (var example in stream)
            {
                play._emotions.Clear();
                engine.Push(example.Trial.Eeg.Microvolts);
                var answers = play._emotions.ConvertAll(AnswerOf);
                var confusion = new Confusion(labels.Count);
                foreach (var answer in answers.Skip(Math.Min(SettleSeconds, answers.Count / 2)))
                {
                    confusion.Add(example.Class, answer);
                }

                var hasChanged = previous is not null && previous != example.Class;
                double? lag = hasChanged ? SecondsUntil(example.Class, answers) : null;
                yield return new TrialOutcome(example.Index, example.Trial.Subject, confusion, chance, lag);
                previous = example.Class;
            }
        }
    }

    public void OnSecond(in EmotionState state, EegWindow raw) => _emotions.Add(state.Emotion);

    private static double SecondsUntil(int label, List<int> answers)
    {
        var first = answers.IndexOf(label);
        return first < 0 ? double.PositiveInfinity : first + 1;
    }
}
