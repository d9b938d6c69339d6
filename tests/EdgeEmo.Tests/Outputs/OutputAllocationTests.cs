using EdgeEmo.Daemon.HomeAssistant;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Tests.Outputs;

[Collection(Alone.Name)]
public sealed class OutputAllocationTests
{
    [Fact]
    public void ASteadySecondAllocatesNothing()
    {
        using var rig = new OutputRig(
            """
            pins.calm = 17
            rule = [{ emotion = "calm", pin = 5, topic = "fan" }]
            rgb_led = { red = 1, green = 2, blue = 3 }
            strip = { type = "ws2812", leds = 8 }
            buzzer.pin = 4
            lamp = [{ type = "wled", topic = "wled/desk" }]
            """
        );
        var state = OutputRig.Feeling("calm");
        var summary = rig.Get<SummaryPublisher>();
        void PassASecond()
        {
            rig.Feed(state);
            OutputRig.Give(summary, new LiveState(state, null, null));
        }

        for (var second = 0; second < 40; second++)
        {
            PassASecond();
            rig.Pass(1000);
        }

        Assert.Equal(0, Allocations.OnEveryThread(PassASecond));
        Assert.True(rig.Board.Levels[17] && rig.Board.Levels[5]);
    }
}
