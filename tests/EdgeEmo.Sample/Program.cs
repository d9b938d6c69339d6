using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Sample;

Console.WriteLine("This EEG is made up and easy to tell apart, so the figures below mean nothing for real EEG.");
var wearer = new MadeUpWearer();
var trials = wearer.Calibrate(Verdict.RoundsNeeded(MadeUpWearer.Labels.Length));

// These options carry the method to everything that takes them.
var method = new AlphaMethod();
var options = MethodOptions.For(method);

// Train. The report says whether the result could be luck.
var (model, report) = Trainer.Train(trials, options);
Console.WriteLine(report.Advice);

// Evaluate: hold out each round in turn, and do it again with shuffled labels as a control.
var result = Evaluator.Run(trials, options, new EvaluationOptions(Split.Round));
Console.WriteLine($"Held-out rounds: {100 * result.Accuracy.Mean:0} % right with {result.Method}");
Console.WriteLine($"Shuffled labels: {100 * result.Control!.Mean:0} % right");

// Store and load. The bytes hold what was learnt and none of the code, so loading needs the method too.
var bytes = model.Serialize();
var loaded = EmotionModel.Deserialize(bytes, method);

// Run live. A real program pushes samples as they arrive.
var engine = new EmotionEngine(new StreamFormat(Montage.Epoc, EegWindow.RateHz), new EngineOptions(), new Printer());
engine.Use(loaded);
foreach (var label in MadeUpWearer.Labels)
{
    engine.Push(wearer.Feel(label, seconds: 20).Microvolts);
}

/// <summary>Prints every tenth state.</summary>
internal sealed class Printer : ISecondObserver
{
    public void OnSecond(in EmotionState state, EegWindow raw)
    {
        if (state.T % 10 == 0)
        {
            Console.WriteLine($"Second {state.T}: {state.Emotion ?? $"no emotion ({state.Reason})"}");
        }
    }
}
