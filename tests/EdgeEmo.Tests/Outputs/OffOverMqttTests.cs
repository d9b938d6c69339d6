namespace EdgeEmo.Tests.Outputs;

public sealed class OffOverMqttTests
{
    private const string Config = """
        rule = [{ arousal = [-1, 1], for_s = 1, topic = "fan" }]
        lamp = [{ type = "wled", topic = "lamp" }]
        """;

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public async Task AnOffArrivesAfterAPauseWhileTheBrokerStalls(int stallSeconds)
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon(broker) { ServesPage = true };
        await daemon.RunAsync(Config);
        await daemon.NextOnAsync("fan");
        await broker.Process.SignalAsync("STOP");
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
        await daemon.Clock.WaitForTimerAsync(left => left == HostedDaemon.BrokerTimeout);
        var since = daemon.Probe.Now;
        await daemon.Page.PostAsync("request/pause", "{}");
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(stallSeconds - 1));
        await broker.Process.SignalAsync("CONT");

        var heard = WaitForOffsAsync(daemon.Probe, since);
        while (await Task.WhenAny(heard, Task.Delay(TimeSpan.FromMilliseconds(200))) != heard)
        {
            await daemon.PassUnheardAsync(TimeSpan.FromSeconds(1));
        }

        await heard;
    }

    [Fact]
    public async Task TheRealProgramSwitchesOffAfterAKillWithNoHeadset()
    {
        using var daemon = await TestDaemon.StartAsync(Config, "--source", "sim", "--speed", "20");
        await daemon.Probe.WaitForAsync("fan");
        await daemon.Probe.WaitForAsync("lamp/api");
        await daemon.Process.SignalAsync("KILL");
        await daemon.Process.WaitForExitAsync();
        var since = daemon.Probe.Now;
        await daemon.RunAsync("", "--source", "dongle");
        await WaitForOffsAsync(daemon.Probe, since);
    }

    [Fact]
    public async Task ALampThatReturnsToTheEmbeddedBrokerAfterAnotherClientStillGetsItsOff()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Config);
        await daemon.NextOnAsync("fan");
        await daemon.RunAfterKillAsync();
        await daemon.PassAsync(seconds: 20);
        using var lamp = await MqttProbe.ConnectAsync(new Uri(daemon.BrokerUrl).Port, filter: "lamp/api");
        Assert.Contains("\"on\":false", (await lamp.WaitForAsync("lamp/api")).Text);
    }

    [Fact]
    public async Task TheEmbeddedBrokerDeliversTheLastWordsBeforeItCloses()
    {
        using var daemon = new TestDaemon();
        await daemon.RunAsync(Config, "--source", "sim", "--speed", "20");
        await daemon.Probe.WaitForAsync("lamp/api");
        string[] arguments = ["-L", $"{daemon.BrokerUrl}/#", "-v"];
        using var client = new ChildProcess(Prerequisite.Program("mosquitto_sub"), arguments);
        await client.WaitForLogAsync("availability online");
        Assert.Equal(0, await daemon.Process.StopAsync());
        await client.WaitForLogAsync("lamp/api {\"on\":false");
        await client.WaitForLogAsync("availability offline");
    }

    private static async Task WaitForOffsAsync(MqttProbe probe, int since)
    {
        await probe.WaitForAsync("fan", message => message.Text == "OFF", since);
        await probe.WaitForAsync("lamp/api", message => message.Text.Contains("\"on\":false"), since);
    }
}
