using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Tests.Engine;

[Collection(Alone.Name)]
public class EngineAllocationTests
{
    public static TheoryData<string> Methods => [MethodCatalog.Threshold, .. MethodCatalog.Names];

    [Theory]
    [MemberData(nameof(Methods))]
    public void AWarmEngineAllocatesNothingEvenWithGapsAndADeadElectrode(string method)
    {
        var counter = new Counter();
        var engine = new EmotionEngine(new StreamFormat(Montage.Epoc, 256), new EngineOptions(), counter)
        {
            MeasuresSignals = true,
        };
        engine.Use(
            method == MethodCatalog.Threshold
                ? null
                : Trainer.Train(Signals.Rounds(1, "calm", "stressed"), new MethodOptions(method)).Model
        );
        var signal = Signals
            .Eeg(40, 1, rhythmHz: 5)
            .Changed((time, channel, value) => channel == 2 && time > 20 ? 0 : value)
            .Microvolts;

        Assert.Equal(
            0,
            Allocations.OnEveryThread(() =>
            {
                engine.Push(signal);
                engine.Skip(300);
                engine.Interrupt();
            })
        );
        Assert.True(counter.Emotions > 20);
    }

    private sealed class Counter : ISecondObserver
    {
        public int Emotions { get; private set; }

        public void OnSecond(in EmotionState state, EegWindow raw) => Emotions += state.Emotion is null ? 0 : 1;
    }
}
