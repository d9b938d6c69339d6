using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Matching;

public sealed class MatchTests
{
    private static readonly EegClip Own = Signals.Mood(0, 40, seed: 5);

    /// <summary>The same rhythms from another head, whose neighbouring electrodes share most of their signal.</summary>
    private static readonly EegClip Stranger = Own.Changed(
        (time, channel, value) =>
            value + (2 * Own.Microvolts[((int)Math.Round(time * EegWindow.RateHz) * 14) + ((channel + 1) % 14)])
    );

    private static readonly Lazy<EmotionModel> Model = new(() => Train(MethodOptions.DefaultMethod));

    public static TheoryData<string> Methods => [.. MethodCatalog.Names];

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryMethodChecksForAtMostTwentySecondsAndKeepsTheMatchWhenStored(string method)
    {
        var model = EmotionModel.Deserialize(Train(method).Serialize());

        var own = Signals.Play(Own, model);
        Assert.Equal(ProfileMatch.Checking, own.First(state => state.Emotion is not null).Match);
        Assert.All(own[19..], state => Assert.Equal(ProfileMatch.Good, state.Match));
        Assert.All(Signals.Play(Stranger, model)[19..], state => Assert.Equal(ProfileMatch.Poor, state.Match));
    }

    [Fact]
    public void TheDefaultMethodAndItsMatchShareOneInverseAlsoOnceStoredOrRecentred()
    {
        var stored = EmotionModel.Deserialize(Model.Value.Serialize());

        Assert.All([stored, stored.Recentre(Own)], model =>
            Assert.True(model.Likeness!.Space.MapsLike((TangentClassifier)model.Classifier))
        );
    }

    [Fact]
    public void APoorMatchIsUnverifiedAndUnsureUntilTheWearerIsBack()
    {
        var swapped = Own with { Microvolts = [.. Own.Microvolts, .. Stranger.Microvolts, .. Own.Microvolts] };

        var states = Signals.Play(swapped, Model.Value);

        Assert.Equal((ProfileMatch.Good, Trust.Verified), (states[39].Match, states[39].Trust));
        Assert.Equal((ProfileMatch.Poor, Trust.Unverified), (states[79].Match, states[79].Trust));
        Assert.InRange(states[79].Confidence!.Value, 0.45f, 0.551f);
        Assert.Equal((ProfileMatch.Good, Trust.Verified), (states[^1].Match, states[^1].Trust));
        Assert.InRange(states[^1].Confidence!.Value, 0.8f, 1);
    }

    [Fact]
    public void ThereIsNoMatchWithoutAProfileOrAnEmotion()
    {
        Assert.All(Signals.Play(Own), state => Assert.Null(state.Match));
        Assert.All(Signals.Play(Own.Changed((_, _, _) => 0), Model.Value), state => Assert.Null(state.Match));
    }

    [Fact]
    public void AHeadsetThatIsPutOnAgainIsCheckedAgain()
    {
        var off = Own.Changed((_, _, _) => 0);
        var passedOn = Own with { Microvolts = [.. Own.Microvolts, .. off.Microvolts, .. Stranger.Microvolts] };

        var second = Signals.Play(passedOn, Model.Value)[80..];

        Assert.Equal(
            [ProfileMatch.Checking, ProfileMatch.Poor],
            second.Select(state => state.Match).OfType<ProfileMatch>().Distinct()
        );
    }

    [Fact]
    public void TheWholeMemoryCarriesTheMatchAndTheShortOneStillRestores()
    {
        var (engine, _) = Start();
        engine.Push(Stranger.Microvolts);
        var (whole, released) = (new byte[EmotionEngine.WholeMemoryBytes], new byte[EmotionEngine.MemoryBytes]);
        engine.SaveWholeMemory(whole);
        engine.SaveMemory(released);

        ProfileMatch? MatchAfterRestoring(byte[] memory)
        {
            var (restored, log) = Start();
            restored.Push(Stranger.Microvolts.AsSpan(0, 5 * EegWindow.RateHz * 14));
            Assert.True(restored.TryRestoreMemory(memory));
            restored.Push(Stranger.Microvolts.AsSpan(0, EegWindow.RateHz * 14));
            return log.States[^1].Match;
        }

        Assert.Equal(ProfileMatch.Poor, MatchAfterRestoring(whole));
        Assert.Equal(ProfileMatch.Checking, MatchAfterRestoring(released));
    }

    private static EmotionModel Train(string method) =>
        Trainer.Train(Signals.Rounds(6, "calm", "stressed"), new MethodOptions(method)).Model;

    private static (EmotionEngine Engine, StateLog Log) Start()
    {
        var log = new StateLog();
        var engine = new EmotionEngine(new StreamFormat(Montage.Epoc, EegWindow.RateHz), new EngineOptions(), log);
        engine.Use(Model.Value);
        return (engine, log);
    }
}
