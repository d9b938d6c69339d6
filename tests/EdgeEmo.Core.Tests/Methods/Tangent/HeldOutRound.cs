using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Tests.Engine;
using EdgeEmo.Core.Tests.Evaluation;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>
/// One fold of the live protocol: a person's round as one stream, and the model from their other rounds.
/// </summary>
internal sealed record HeldOutRound(EmotionModel Model, IReadOnlyList<Trial> Trials)
{
    public static HeldOutRound[] OfSam40()
    {
        var trials = RealEeg.Trials("sam40").OrderBy(trial => trial.Start!.Value.Seconds);
        return
        [
            .. from person in trials.GroupBy(trial => trial.Subject)
            from round in person.GroupBy(trial => trial.Round)
            select new HeldOutRound(Trainer.Train([.. person.Except(round)], new MethodOptions()).Model, [.. round]),
        ];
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
}
