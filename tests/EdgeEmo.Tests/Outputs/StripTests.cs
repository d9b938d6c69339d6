using EdgeEmo.Core.Emotions;
using EdgeEmo.Devices.Lights;
using static EdgeEmo.Tests.Outputs.OutputRig;

namespace EdgeEmo.Tests.Outputs;

public sealed class StripTests
{
    private static readonly Dimmer Unchanged = new(Brightness: 1, Gamma: 1);

    /// <summary>
    /// No divider at all, then the SPI source clocks of a Pi 5, a Pi 3 or Zero 2 W (idle and busy) and a Pi 4.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    [InlineData(250)]
    [InlineData(400)]
    [InlineData(500)]
    public void Ws2812PulsesDecodeToTheColourWithinTheDataSheets(int sourceMhz)
    {
        foreach (var (leds, color, board) in RandomFrames("ws2812", "grb"))
        {
            var hz = RealClockHz(board.SpiClockHz, sourceMhz);
            var runs = RunsOf(board.Frames[0]).Select(run => (run.IsHigh, Nanoseconds: run.Bits * 1e9 / hz)).ToList();
            Assert.All([runs[0], runs[^1]], reset => Assert.True(!reset.IsHigh && reset.Nanoseconds >= 280_000));
            var pulses = runs[1..].Select(run => run.Nanoseconds).Chunk(2);
            var bits = pulses.Select((pulse, index) => BitOf(pulse[0], pulse[1], isLast: index == (24 * leds) - 1));
            var bytes = bits.Chunk(8).Select(eight => (byte)eight.Aggregate((value, bit) => (2 * value) + bit));
            Assert.Equal(Enumerable.Repeat(color, leds), bytes.Chunk(3).Select(grb => new Rgb(grb[1], grb[0], grb[2])));
        }
    }

    [Fact]
    public void Apa102FramesDecodeToTheColourAndClockItToTheLastLed()
    {
        foreach (var (leds, color, board) in RandomFrames("apa102", "bgr"))
        {
            var frame = board.Frames[0];
            var end = 4 + (4 * leds);
            Assert.Equal(
                Enumerable.Repeat((0xFF, color), leds),
                frame[4..end].Chunk(4).Select(led => ((int)led[0], new Rgb(led[3], led[2], led[1])))
            );
            Assert.All(frame[..4].Concat(frame[end..]), padding => Assert.Equal(0, padding));
            Assert.True(8 * (frame.Length - end) >= 32 + (leds / 2.0));
        }
    }

    [Fact]
    public void AMoodFadesInThroughGammaAndTheCapThenTheStripIsLeftAloneAndEndsDark()
    {
        using var rig = new OutputRig(
            "palette.neutral = \"#ff8000\"\nlight.brightness = 0.4\n"
                + "[strip]\ntype = \"APA102\"\nleds = 1\norder = \"rgb\""
        );
        rig.Board.Frames.Clear();
        rig.Feed(Feeling("calm"));
        rig.Pass(1000);
        var reds = rig.Board.Frames.Select(frame => frame[5]).ToList();

        // At most 20 frames a second, and the one that starts the fade.
        Assert.InRange(reds.Count, 15, 21);
        Assert.Equal(reds.Order(), reds);

        // 0.4 x 255, and 0.4 x 255 x (128/255)^2.2.
        Assert.Equal([102, 22, 0], rig.Board.Frames[^1][5..8]);
        rig.Feed(Feeling("calm"), seconds: 10);
        rig.Pass(10_000);
        Assert.Equal(reds.Count, rig.Board.Frames.Count);
        rig.Stop();
        Assert.Equal([0, 0, 0], rig.Board.Frames[^1][5..8]);
    }

    [Fact]
    public void AStripThatFailsWhileRunningIsRetriedAndGetsTheNewestColour()
    {
        using var rig = new OutputRig(
            "light = { brightness = 1, gamma = 1, fade_s = 0 }\nstrip = { type = \"apa102\", leds = 1 }"
        );
        rig.Board.IsSpiBroken = true;
        rig.Feed(Feeling("calm", 1, -1));
        rig.Feed(Feeling("stressed", -1, 1));
        Assert.Contains("Input/output error", rig.Problems["strip"]);
        rig.Board.IsSpiBroken = false;
        rig.Pass(1000);
        Assert.Empty(rig.Problems);
        Assert.Equal([0x2d, 0x28, 0xf0], rig.Board.Frames[^1][5..8]);
    }

    /// <summary>A Pi divides its source clock by an even number, and never runs faster than asked.</summary>
    private static double RealClockHz(int askedHz, int sourceMhz)
    {
        var sourceHz = sourceMhz * 1e6;
        return sourceMhz == 0 ? askedHz : sourceHz / (2 * Math.Ceiling(sourceHz / askedHz / 2));
    }

    /// <summary>By the nanoseconds on which the WS2812B's older and newer data sheets agree.</summary>
    private static int BitOf(double high, double low, bool isLast)
    {
        var isZero = high is >= 250 and <= 380 && (isLast || low is >= 700 and <= 1000);
        var isOne = high is >= 650 and <= 950 && (isLast || low is >= 300 and <= 420);
        Assert.True(isZero || isOne, $"{high} ns high, {low} ns low");
        return isOne ? 1 : 0;
    }

    private static IEnumerable<(int Leds, Rgb Color, FakeBoard Board)> RandomFrames(string type, string order)
    {
        var random = new Random(5);
        foreach (var leds in (int[])[1, 2, 7, 8, 17, 60, 144, 320])
        {
            var board = new FakeBoard();
            var color = new Rgb((byte)random.Next(256), (byte)random.Next(256), (byte)random.Next(256));
            using var strip = new LedStrip(
                board,
                default,
                StripProtocol.All.Single(protocol => protocol.Name == type),
                leds,
                order,
                Unchanged
            );
            strip.Show(color);
            Assert.InRange(board.Frames[0].Length, 96, 4096);
            yield return (leds, color, board);
        }
    }

    private static List<(bool IsHigh, int Bits)> RunsOf(byte[] frame) =>
        Runs.Of(frame.SelectMany(value => Enumerable.Range(0, 8).Select(bit => ((value << bit) & 0x80) != 0)));
}
