using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Wearers;
using static EdgeEmo.Tests.Outputs.OutputRig;

namespace EdgeEmo.Tests.Outputs;

public sealed class RuleTests
{
    [Fact]
    public void APinFollowsItsSteadyEmotionAndGoesOffBeforeTheNextGoesOn()
    {
        using var rig = new OutputRig("[pins]\nCalm = 17\nstressed = 27");
        rig.Feed(Feeling("stressed"));
        rig.Feed(Feeling("calm") with { SteadyEmotion = "stressed" });
        rig.Feed(Feeling("calm"), seconds: 5);
        rig.Feed(Feeling("sad"));
        Assert.Equal([(17, false), (27, false), (27, true), (27, false), (17, true), (17, false)], rig.Board.Writes);
    }

    [Theory]
    [InlineData("for_s = 3\nrelease_s = 1", "6 6 0 6 6 6 6 0", "-----##-")]
    [InlineData("for_s = 1\nrelease_s = 1", "4.5 5 4.5 4 3.9 4.5 5", "-###--#")]
    [InlineData("for_s = 1\nrelease_s = 1\nhysteresis = 0", "5 4.9 5", "#-#")]
    [InlineData("for_s = 0\nrelease_s = 3", "6 0 0 6 0 0 0", "######-")]
    [InlineData("for_s = 1\nrelease_s = 0\ncooldown_s = 4", "6 0 6 6 6 6 6", "#----##")]
    public void ARuleHoldsReleasesAndCoolsDown(string timing, string arousalTenths, string expected)
    {
        using var rig = new OutputRig($"[[rule]]\narousal = [0.5, 1]\npin = 5\n{timing}");
        var levels = "";
        foreach (var tenths in arousalTenths.Split(' '))
        {
            rig.Feed(Feeling("excited", arousal: float.Parse(tenths) / 10));
            levels += rig.Board.Levels[5] ? '#' : '-';
        }

        Assert.Equal(expected, levels);
    }

    [Fact]
    public void EveryConditionMustHold()
    {
        using var rig = new OutputRig(
            "[[rule]]\nemotion = [\"sad\", \"Stressed\"]\nvalence = [-1, 0]\n"
                + "min_confidence = 0.7\nmin_trust = \"verified\"\npin = 5"
        );
        var matching = Feeling("stressed", valence: -0.5f, confidence: 0.7f);
        var otherEmotion = matching with { Emotion = "calm" };
        var pleasant = matching with { Valence = 0.05f };
        var withoutValence = matching with { Valence = null };
        var unsure = matching with { Confidence = 0.69f };
        var unverified = matching with { Trust = Trust.Unverified };
        foreach (var state in new[] { otherEmotion, pleasant, withoutValence, unsure, unverified })
        {
            rig.Feed(state, seconds: 20);
            Assert.False(rig.Board.Levels[5]);
        }

        rig.Feed(matching, seconds: 5);
        Assert.True(rig.Board.Levels[5]);
    }

    [Theory]
    [InlineData("stop")]
    [InlineData("pause")]
    [InlineData("NoHeadset")]
    [InlineData("PoorSignal")]
    [InlineData("Calibrating")]
    public void EverythingGoesSafeAtOnceOn(string cause)
    {
        using var rig = new OutputRig(
            "pins.calm = 4\n[[rule]]\nemotion = \"calm\"\nrelease_s = 60\npin = 5\nactive_low = true\ntopic = \"fan\""
        );
        Assert.Equal([false, true], rig.Board.Levels[4..6]);
        rig.Feed(Feeling("calm"), seconds: 5);
        Assert.Equal([true, false], rig.Board.Levels[4..6]);
        if (cause == "stop")
        {
            rig.Stop();
        }
        else if (cause == "pause")
        {
            rig.Get<StatusFeed>().Update(status => status with { IsPaused = true });
            Assert.Equal([false, true], rig.Board.Levels[4..6]);
            rig.Feed(Feeling("calm"), seconds: 10);
        }
        else
        {
            rig.Feed(Nothing(Enum.Parse<Reason>(cause)));
        }

        Assert.Equal([false, true], rig.Board.Levels[4..6]);
        Assert.Equal(["ON", "OFF"], rig.Sent("fan"));
    }

    [Fact]
    public void OfTwoRulesOnOneTopicTheOneThatTakesOverSpeaksLast()
    {
        const string Rule =
            "[[rule]]\nemotion = \"{0}\"\nfor_s = 1\nrelease_s = 1\n"
            + "topic = \"scene\"\npayload = \"{0}\"\noff_payload = \"none\"\n";
        using var rig = new OutputRig(Rule.Replace("{0}", "calm") + Rule.Replace("{0}", "sad"));
        rig.Feed(Feeling("sad"));
        rig.Feed(Feeling("calm"));
        Assert.Equal(["sad", "none", "calm"], rig.Sent("scene"));
    }

    [Fact]
    public void ABusyPinShowsInHealthStopsNothingElseAndCatchesUpOnceFree()
    {
        var board = new FakeBoard();
        board.Modes[27] = System.Device.Gpio.PinMode.Output;
        using var rig = new OutputRig("[pins]\ncalm = 17\nsad = 27\n[[rule]]\nemotion = \"calm\"\npin = 5", board);
        rig.Feed(Feeling("calm"), seconds: 5);
        rig.Pass(5000);
        Assert.Contains(
            "GPIO 27 could not be opened",
            Assert.Single(rig.Problems, problem => problem.Key == "pins").Value
        );
        Assert.Equal((false, true), (board.Levels[17], board.Levels[5]));

        board.Modes[27] = null;
        rig.Pass(30_000);
        Assert.Empty(rig.Problems);
        Assert.True(board.Levels[17]);
    }
}
