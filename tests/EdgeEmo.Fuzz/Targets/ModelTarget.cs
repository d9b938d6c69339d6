using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>A stored model of any method. One that is accepted must also run, and give finite states.</summary>
internal sealed class ModelTarget : IFuzzTarget
{
    private const string Electrodes = "AF3 F4 FC6 O1";
    private const int TrainingSeconds = 12;

    public IEnumerable<byte[]> Seeds()
    {
        MethodOptions[] choices =
        [
            .. MethodCatalog.Names.Select(name => new MethodOptions(name) { Bands = ["alpha", "beta"] }),
            new("fft-knn")
            {
                Variants = ["pearson", "quantized"],
                Neighbours = 3,
                Ica = false,
            },
        ];
        return from options in choices
            from hasLabels in (bool[])[true, false]
            select Trainer.Train(MadeUp.Trials(Electrodes, TrainingSeconds, hasLabels), options).Model.Serialize();
    }

    public void Parse(byte[] input)
    {
        if (TryDeserialize(input) is not { } model)
        {
            throw new Core.InputException("The model is damaged.");
        }

        EmotionModel.Deserialize(model.Serialize());
        var engine = new EmotionEngine(
            new StreamFormat(model.Montage, EegWindow.RateHz),
            new EngineOptions(),
            new SoundStates()
        );
        engine.Use(model);
        engine.Push(MadeUp.Eeg(model.Montage, SoundStates.PlayedSeconds, rhythmHz: 10).Microvolts);
    }

    private static EmotionModel? TryDeserialize(byte[] input)
    {
        try
        {
            return EmotionModel.Deserialize(input);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
