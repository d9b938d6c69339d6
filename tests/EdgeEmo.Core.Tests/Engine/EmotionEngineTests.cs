using System.Runtime.CompilerServices;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Tests.Engine;

public class EmotionEngineTests
{
    private static readonly EmotionModel Model = Trainer
        .Train(Signals.Rounds(2, "calm", "stressed"), new MethodOptions())
        .Model;

    private readonly StateLog _log = new();
    private readonly EmotionEngine _engine;

    public EmotionEngineTests() =>
        _engine = new EmotionEngine(new StreamFormat(Montage.Epoc, 128), new EngineOptions(), _log);

    [Fact]
    public void WithNoProfileAFallOfAlphaReadsAsArousal()
    {
        _engine.Push(Signals.Eeg(60, 1, rhythmMicrovolts: 15).Microvolts);
        _engine.Push(Signals.Eeg(15, 2, rhythmMicrovolts: 4).Microvolts);
        _engine.Push(Signals.Eeg(15, 3, rhythmMicrovolts: 30).Microvolts);

        var states = _log.States;
        Assert.Equal(Enumerable.Range(1, 90), states.Select(state => (int)state.T));
        Assert.InRange(states.Count(state => state.Reason == Reason.WarmingUp), 1, 20);
        Assert.Equal(
            ["neutral", "aroused", "quiet"],
            new[] { 59, 74, 89 }.Select(second => states[second].SteadyEmotion)
        );
        Assert.True(states[74].Arousal > 0.5 && states[89].Arousal < -0.5);
        Assert.All(states, state =>
            Assert.Equal(
                (null, null, Trust.Uncalibrated, "threshold"),
                (state.Valence, state.Happiness, state.Trust, state.Method)
            )
        );
    }

    [Fact]
    public void AModelFollowsTheWearerAndTheSteadyLabelWaitsUntilItHolds()
    {
        _engine.Use(Model);
        _engine.Push(Signals.Mood(0, 20, 1).Microvolts);
        _engine.Push(Signals.Mood(1, 20, 2).Microvolts);

        var states = _log.States;
        var calm = _log.States[19];
        var stressed = _log.States[39];
        Assert.InRange(states.Count(state => state.Reason == Reason.WarmingUp), 1, 8);
        Assert.True(calm is { Emotion: "calm", Valence: > 0.3f, Arousal: < -0.5f, Happiness: 3 });
        Assert.True(stressed is { Emotion: "stressed", Valence: < -0.5f, Arousal: > 0.5f, Happiness: -3 });
        Assert.Equal(1, stressed.Scores[0] + stressed.Scores[1], 1e-4);
        Assert.Equal(
            2,
            states.FindIndex(state => state.SteadyEmotion == "stressed")
                - states.FindIndex(state => state.Emotion == "stressed")
        );
        Assert.Equal([3, 2, 1, -1, -2, -3], states[19..].Select(state => state.Happiness!.Value).Distinct());
    }

    [Fact]
    public void TheUsersHalfLifeOverridesTheMethods()
    {
        int LagWith(double? halfLifeSeconds)
        {
            var log = new StateLog();
            var engine = new EmotionEngine(
                new StreamFormat(Montage.Epoc, 128),
                new EngineOptions { HalfLifeSeconds = halfLifeSeconds },
                log
            );
            engine.Use(Model);
            engine.Push([.. Signals.Mood(0, 30, 1).Microvolts, .. Signals.Mood(1, 15, 2).Microvolts]);
            return log.States.FindIndex(state => state.Emotion == "stressed") - 30;
        }

        Assert.Equal(LagWith(4), LagWith(null));
        Assert.InRange(LagWith(1), 0, LagWith(null) - 2);
    }

    [Fact]
    public void StandInElectrodesAreNamed()
    {
        EmotionEngine On(IEnumerable<string> names) =>
            new(new StreamFormat(new Montage(names), 128), new EngineOptions(), _log);
        Assert.Empty(_engine.Notes);
        Assert.EndsWith("the nearest, TP9, TP10.", Assert.Single(On(["TP9", "AF7", "AF8", "TP10"]).Notes));
        Assert.Contains("Fp1, Fp2. None lies at the back", Assert.Single(On(["Fp1", "Fp2"]).Notes));

        var lacking = On(Montage.Epoc.Names.Skip(1));
        lacking.Use(Model);
        Assert.Contains("AF3 is absent", Assert.Single(lacking.Notes));
    }

    [Fact]
    public void AnAxisThatTheCalibrationDidNotVaryIsNull()
    {
        var model = Trainer.Train(Signals.Rounds(1, "sad", "stressed"), new MethodOptions()).Model;
        Assert.True(
            Signals.Play(Signals.Mood(1, 10, 1), model)[^1]
                is { Emotion: "stressed", Valence: null, Happiness: null, Arousal: > 0 }
        );
    }

    [Fact]
    public void ChannelsMatchByNameAndTwoMayBeAbsent()
    {
        var clip = Signals.Mood(1, 10, 1);
        var reversed = clip.Only(string.Join(' ', Montage.Epoc.Names.Reverse()));
        Assert.Equal(Signals.Play(clip, Model)[^1].Scores[1], Signals.Play(reversed, Model)[^1].Scores[1]);
        Assert.Equal(
            "stressed",
            Signals.Play(clip.Only(string.Join(' ', Montage.Epoc.Names.Skip(2))), Model)[^1].Emotion
        );
        var error = Assert.Throws<InputException>(() =>
            Signals.Play(clip.Only(string.Join(' ', Montage.Epoc.Names.Skip(3))), Model)
        );
        Assert.Contains("(AF3 F7 F3)", error.Message);
    }

    [Theory]
    [InlineData(Hold.Paused, Reason.Paused)]
    [InlineData(Hold.Calibrating, Reason.Calibrating)]
    public void AHeldEngineJudgesTheSignalButGivesNoEmotion(Hold hold, Reason reason)
    {
        _engine.Use(Model);
        _engine.Hold = hold;
        _engine.Push(Signals.Mood(0, 10, 1).Microvolts);
        Assert.All(_log.States, state =>
            Assert.True(state is { Emotion: null, IsUsable: true, Quality: > 0.9f } && state.Reason == reason)
        );

        _engine.Hold = Hold.None;
        _engine.Push(Signals.Mood(1, 4, 1).Microvolts);
        Assert.Equal("stressed", _log.States[^1].Emotion);
    }

    [Fact]
    public void AYearOfLostSamplesMovesTheClockAndGivesAMinuteOfStates()
    {
        const long Year = 365 * 86400;
        _engine.Push(Signals.Eeg(20, 1).Microvolts);
        _engine.Skip(Year * 128);
        _engine.Push(Signals.Eeg(5, 2).Microvolts);

        Assert.Equal(85, _log.States.Count);
        Assert.All(_log.States[20..80], state => Assert.Equal(Reason.PoorSignal, state.Reason));
        Assert.True(_log.States[^1] is { T: Year + 25, Emotion: not null });
    }

    [Fact]
    public void AnInterruptionDropsThePartialSecondAndKeepsTheBaseline()
    {
        _engine.Push(Signals.Eeg(61, 1, rhythmMicrovolts: 20).Microvolts.AsSpan(..^(14 * 50)));
        Assert.Equal(50, _engine.SamplesUntilSecond);
        _engine.Interrupt();
        Assert.Equal((128, 60L), (_engine.SamplesUntilSecond, _engine.Silence(Reason.NoHeadset).T));

        _engine.Push(Signals.Eeg(4, 2, rhythmMicrovolts: 3).Microvolts);
        Assert.Equal([null, null, "aroused", "aroused"], _log.States[60..].Select(state => state.Emotion));
    }

    [Fact]
    public void ANewEngineWithTheSavedMemoryContinuesAsTheOldOneDoes()
    {
        var memory = new byte[EmotionEngine.WholeMemoryBytes];
        var later = Signals.Eeg(10, 2, rhythmMicrovolts: 3);
        var copyLog = new StateLog();
        Assert.Equal(Unsafe.SizeOf<EngineMemory>(), memory.Length);
        _engine.Push(Signals.Eeg(30, 1).Microvolts);
        _engine.Interrupt();
        _engine.SaveWholeMemory(memory);
        var copy = new EmotionEngine(
            new StreamFormat(Montage.Epoc, 128),
            new EngineOptions(),
            copyLog,
            elapsedSeconds: 30
        );
        Assert.True(copy.TryRestoreMemory(memory));
        Assert.False(copy.TryRestoreMemory([.. memory[..4], .. Enumerable.Repeat((byte)0xFF, memory.Length - 4)]));
        Assert.False(copy.TryRestoreMemory(memory.AsSpan(1)));

        _engine.Push(later.Microvolts);
        copy.Push(later.Microvolts);
        Assert.Equal(
            _log.States[30..].Select(state => (state.T, state.Arousal)),
            copyLog.States.Select(state => (state.T, state.Arousal))
        );
    }
}
