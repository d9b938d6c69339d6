using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.Outputs;

public sealed class OutputsOverMqttTests
{
    private static readonly string[] Simulated = ["--source", "sim", "--speed", "20"];

    [Fact]
    public async Task MissingHardwareCostsOneLogLineEachAndStopsNothing()
    {
        const string Config = """
            gpio.chip = "no-such-chip"
            pins = { calm = 17, stressed = 27 }
            strip = { type = "ws2812", leds = 8, spi = "spidev999.0" }
            pwm_led.red = "pwmchip999/pwm0"
            button.pin = 26
            """;
        using var daemon = await TestDaemon.StartAsync(Config, Simulated);
        await daemon.WaitForAsync("state", state => state["emotion"] is not null && (int)state["t"]! > 70);
        var problems = daemon.Heard("health")[^1]["problems"]!.AsObject();
        Assert.Equal(["button", "pins", "pwm_led", "strip"], problems.Select(problem => problem.Key));
        Assert.Contains("dtparam=spi=on", (string?)problems["strip"]);
        Assert.All(problems, problem =>
            Assert.Single(daemon.Process.Log.Split('\n'), line => line.Contains($"'{problem.Key}' is disabled"))
        );
    }

    [Fact]
    public async Task RulesAndLampsFollowTheWearerAndAreSwitchedOffByAPauseAndByAStop()
    {
        const string Wled = "wled/desk/api";
        const string Zigbee = "zigbee2mqtt/Desk lamp/set";
        string[] words = ["calm", "happy", "excited", "quiet", "neutral", "aroused", "bored", "sad", "stressed"];
        var config = $$"""
            palette = { {{string.Join(", ", words.Select(word => $"{word} = \"#ff7800\""))}} }
            rule = [{ arousal = [-1, 1], topic = "home/fan/set", payload = '{"on":true}', off_payload = '{"on":false}' }]
            lamp = [{ type = "wled", topic = "wled/desk" }, { type = "zigbee2mqtt", topic = "zigbee2mqtt/Desk lamp", interval_s = 0.5 }]
            """;
        (string Topic, string On, string Off)[] expected =
        [
            ("home/fan/set", """{"on":true}""", """{"on":false}"""),
            (Wled, """{"on":true,"bri":128,"tt":10,"seg":[{"col":[[255,120,0]]}]}""", """{"on":false,"tt":10}"""),
            (
                Zigbee,
                """{"state":"ON","brightness":127,"color":{"hex":"#ff7800"},"transition":1}""",
                """{"state":"OFF","transition":1}"""
            ),
        ];
        using var daemon = await TestDaemon.StartAsync(config, Simulated);
        async Task ExpectAsync(bool isOn, Func<Task> cause, int? since = null)
        {
            since ??= daemon.Probe.Now;
            await cause();
            foreach (var (topic, on, off) in expected)
            {
                Assert.False(
                    (
                        await daemon.Probe.WaitForAsync(topic, heard => heard.Text == (isOn ? on : off), since.Value)
                    ).IsRetained
                );
            }
        }

        await ExpectAsync(isOn: true, () => Task.CompletedTask, since: 0);
        await daemon.Probe.PublishAsync("wled/desk/status", "offline");
        await daemon.WaitForAsync("health", health => health["problems"]!["lamp_1"] is not null);
        var back = daemon.Probe.Now;
        await daemon.Probe.PublishAsync("wled/desk/status", "online");
        await daemon.Probe.WaitForAsync(Wled, since: back);

        await ExpectAsync(isOn: false, () => daemon.OkAsync("pause"));
        await ExpectAsync(isOn: true, () => daemon.OkAsync("resume"));
        await daemon.Process.StopAsync();
        await daemon.Probe.WaitForAsync(TestDaemon.Prefix + "availability", heard => heard.Text == "offline");
        Assert.All(expected, output => Assert.Equal(output.Off, daemon.Probe.On(output.Topic)[^1].Text));
    }
}
