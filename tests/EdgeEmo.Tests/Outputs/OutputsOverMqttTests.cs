namespace EdgeEmo.Tests.Outputs;

public sealed class OutputsOverMqttTests
{
    internal const string MissingHardware = """
        gpio.chip = "no-such-chip"
        pins = { calm = 17, stressed = 27 }
        strip = { type = "ws2812", leds = 8, spi = "spidev999.0" }
        pwm_led.red = "pwmchip999/pwm0"
        button.pin = 26
        """;

    private static readonly Output Fan = new("home/fan/set", """{"on":true}""", """{"on":false}""");

    private static readonly Output Wled = new(
        "wled/desk/api",
        """{"on":true,"bri":128,"tt":10,"seg":{"col":[[255,120,0]],"fx":0}}""",
        """{"on":false,"tt":10}"""
    );

    private static readonly Output Zigbee = new(
        "zigbee2mqtt/Desk lamp/set",
        """{"state":"ON","brightness":127,"color":{"hex":"#ff7800"},"transition":1}""",
        """{"state":"OFF","transition":1}"""
    );

    private static readonly Output[] AllOutputs = [Fan, Wled, Zigbee];

    [Fact]
    public async Task MissingHardwareCostsOneLogLineEachAndStopsNothing()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(MissingHardware);
        await daemon.NextAsync("health", health => health["problems"]!.Keys.Count() >= 4, since: 0);
        await daemon.NextAsync("state", state => HasEmotion(state) && state.T > 70);
        var health = daemon.Heard("health")[^1];
        var parts = health["problems"]!.Keys;
        Assert.Equal(["button", "pins", "pwm_led", "strip"], parts);
        Assert.Contains("dtparam=spi=on", health.Problem("strip"));
        Assert.All(parts, part => Assert.Equal(1, daemon.Log.Count($"'{part}' is disabled")));
    }

    [Fact]
    public async Task RulesAndLampsFollowTheWearerAndAreSwitchedOffByAPauseAndByAStop()
    {
        string[] words = ["calm", "happy", "excited", "quiet", "neutral", "aroused", "bored", "sad", "stressed"];
        var allOrange = string.Join(", ", words.Select(word => $"{word} = '#ff7800'"));
        var config = $$"""
            palette = { {{allOrange}} }
            rule = [{ arousal = [-1, 1], topic = "{{Fan.Topic}}", payload = '{{Fan.On}}', off_payload = '{{Fan.Off}}' }]
            lamp = [
              { type = "wled", topic = "wled/desk" },
              { type = "zigbee2mqtt", topic = "zigbee2mqtt/Desk lamp", interval_s = 0.5 },
            ]
            """;
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(config);
        await ExpectAsync(daemon, output => output.On, since: 0);

        await daemon.Probe.PublishAsync("wled/desk/status", "offline");
        await daemon.WaitForAsync("health", health => health.Problem("lamp_1") is not null);
        var since = daemon.Probe.Now;
        await daemon.Probe.PublishAsync("wled/desk/status", "online");
        await daemon.NextOnAsync(Wled.Topic, since: since);

        since = daemon.Probe.Now;
        await daemon.OkAsync("pause");
        await ExpectAsync(daemon, output => output.Off, since);

        since = daemon.Probe.Now;
        await daemon.OkAsync("resume");
        await ExpectAsync(daemon, output => output.On, since);

        await daemon.StopAsync();
        await daemon.Probe.WaitForAsync(DaemonRig.Prefix + "availability", message => message.Text == "offline");
        Assert.All(AllOutputs, output => Assert.Equal(output.Off, daemon.Probe.Last(output.Topic)!.Text));
    }

    private static async Task ExpectAsync(HostedDaemon daemon, Func<Output, string> payloadOf, int since)
    {
        foreach (var output in AllOutputs)
        {
            var command = await daemon.NextOnAsync(output.Topic, message => message.Text == payloadOf(output), since);
            Assert.False(command.IsRetained);
        }
    }

    private sealed record Output(string Topic, string On, string Off);
}
