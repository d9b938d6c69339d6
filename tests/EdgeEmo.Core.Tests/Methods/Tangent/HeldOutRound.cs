using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>One fold of the live protocol: a person's round as one stream, and the model from their other rounds.</summary>
internal sealed record HeldOutRound(EmotionModel Model, IReadOnlyList<Trial> Trials)
{
    public static HeldOutRound[] OfSam40()
    {
        var rows = TrialTable
            .Read(Prerequisite.Data("data/sam40/trials.csv"))
            .OrderBy(row => row.StartSeconds)
            .ToArray();
        return
        [
            .. from person in TrialLoader.Load(rows, path => RecordingFile.Open(path)).GroupBy(trial => trial.Subject)
            from round in person.GroupBy(trial => trial.Round)
            select new HeldOutRound(Trainer.Train([.. person.Except(round)], new MethodOptions()).Model, [.. round]),
        ];
    }

    public HeldOutRound WithGains(float[] gains) =>
        this with
        {
            Trials =
            [
                .. Trials.Select(trial =>
                    trial with
                    {
                        Eeg = trial.Eeg with
                        {
                            Microvolts =
                            [
                                .. trial.Eeg.Microvolts.Select((value, i) => value * gains[i % gains.Length]),
                            ],
                        },
                    }
                ),
            ],
        };

    public HeldOutRound RecentredOn(string label) =>
        this with
        {
            Model = Model.Recentre(Trials.Single(trial => trial.Label == label).Eeg),
        };

    /// <summary>Each trial's label and states.</summary>
    public (string Label, EmotionState[] States)[] Play()
    {
        var states = new States();
        var engine = new EmotionEngine(
            new StreamFormat(Trials[0].Eeg.Montage, EegWindow.RateHz),
            new EngineOptions(),
            states
        );
        engine.Use(Model);
        return
        [
            .. Trials.Select(trial =>
            {
                states.Clear();
                engine.Push(trial.Eeg.Microvolts);
                return (trial.Label!, states.ToArray());
            }),
        ];
    }

    private sealed class States : List<EmotionState>, ISecondObserver
    {
        public void OnSecond(in EmotionState state, EegWindow raw) => Add(state);
    }
}
