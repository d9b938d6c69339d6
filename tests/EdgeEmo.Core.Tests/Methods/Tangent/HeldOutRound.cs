using System.Collections.Concurrent;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Tests.Engine;
using EdgeEmo.Core.Tests.Evaluation;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>
/// One fold of the live protocol: a person's round or sitting as one stream, and a model that has not seen it.
/// </summary>
internal sealed record HeldOutRound(EmotionModel Model, IReadOnlyList<Trial> Trials)
{
    private const int SettlingSeconds = 8;

    private static readonly ConcurrentDictionary<string, Lazy<HeldOutRound[]>> Folds = [];

    public string Person => Trials[0].Subject!;

    /// <summary>Each round under a model of the person's other rounds. A whole sitting may be one round.</summary>
    public static HeldOutRound[] FromOtherRounds(string set, string method = MethodOptions.DefaultMethod) =>
        Once($"{set} {method}", () =>
            from person in People(set)
            from round in person.GroupBy(trial => trial.Round)
            select new HeldOutRound(Trainer.Train([.. person.Except(round)], new(method)).Model, [.. round])
        );

    /// <summary>Each sitting under a model of one other sitting, for every pair.</summary>
    public static HeldOutRound[] FromOneSitting(string set) =>
        Once($"{set} in pairs", () =>
            from person in People(set)
            from taught in person.GroupBy(trial => trial.Session)
            let model = Trainer.Train([.. taught], new MethodOptions()).Model
            from other in person.Except(taught).GroupBy(trial => trial.Session)
            select new HeldOutRound(model, [.. other])
        );

    /// <summary>Every label has about as many seconds as any other, so the plain mean is balanced.</summary>
    public static double Accuracy(IEnumerable<HeldOutRound> rounds) => Scored(rounds).Average(second => second.Hit);

    public static IEnumerable<(int Hit, float? Confidence)> Scored(IEnumerable<HeldOutRound> rounds) =>
        from round in rounds
        from trial in round.Play()
        from state in trial.States.Skip(Math.Min(SettlingSeconds, trial.States.Length / 2))
        select (state.Emotion == trial.Label ? 1 : 0, state.Confidence);

    /// <summary>The mean gap between confidence and the hit rate, over fifths of confidence, which it prints.</summary>
    public static double ConfidenceGap(IEnumerable<HeldOutRound> rounds, ITestOutputHelper output)
    {
        var seconds = Scored(rounds).Where(second => second.Confidence is not null).ToArray();
        var gap = 0.0;
        foreach (var bin in seconds.GroupBy(second => Math.Min(4, (int)(second.Confidence!.Value * 5))))
        {
            var share = (double)bin.Count() / seconds.Length;
            var said = bin.Average(second => second.Confidence!.Value);
            var hit = bin.Average(second => second.Hit);
            output.WriteLine($"{share:P0} of the seconds: confidence {said:P0}, right {hit:P0}");
            gap += share * Math.Abs(said - hit);
        }

        output.WriteLine(
            $"mean confidence {seconds.Average(second => second.Confidence):P1}, "
                + $"right {seconds.Average(second => second.Hit):P1}, mean gap {gap:P1}"
        );
        return gap;
    }

    public HeldOutRound WithGains(float[] gains)
    {
        EegClip Amplified(EegClip clip) => clip.Changed((_, channel, value) => value * gains[channel]);
        return new HeldOutRound(Model, [.. Trials.Select(trial => trial with { Eeg = Amplified(trial.Eeg) })]);
    }

    public HeldOutRound RecentredOn(string label) =>
        this with
        {
            Model = Model.Recentre(Trials.Single(trial => trial.Label == label).Eeg),
        };

    /// <summary>Each trial's label and states.</summary>
    public (string Label, EmotionState[] States)[] Play()
    {
        var log = new StateLog();
        var format = new StreamFormat(Trials[0].Eeg.Montage, EegWindow.RateHz);
        var engine = new EmotionEngine(format, new EngineOptions(), log);
        engine.Use(Model);
        var played = new List<(string, EmotionState[])>();
        foreach (var trial in Trials)
        {
            log.States.Clear();
            engine.Push(trial.Eeg.Microvolts);
            played.Add((trial.Label!, [.. log.States]));
        }

        return [.. played];
    }

    private static IEnumerable<IGrouping<string?, Trial>> People(string set) =>
        RealEeg.Trials(set).OrderBy(trial => trial.Start!.Value.Seconds).GroupBy(trial => trial.Subject);

    private static HeldOutRound[] Once(string key, Func<IEnumerable<HeldOutRound>> make) =>
        Folds.GetOrAdd(key, new Lazy<HeldOutRound[]>(() => [.. make()])).Value;
}
