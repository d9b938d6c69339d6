using EdgeEmo.Devices.Lights;
using EdgeEmo.Tests.Outputs;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.Settings;

public sealed class OutputSettingsTests : IAsyncDisposable
{
    private const string Always = "\"arousal\":[-1,1],\"for_s\":1";

    private readonly FakeBoard _board = new();
    private readonly HostedDaemon _daemon;

    public OutputSettingsTests() =>
        _daemon = new HostedDaemon { ServesPage = true, Replace = services => services.AddSingleton<IBoard>(_board) };

    public ValueTask DisposeAsync() => _daemon.DisposeAsync();

    [Fact]
    public async Task ALampComesOnTakesNewColoursAndGoesOffWhenItMoves()
    {
        await _daemon.RunAsync();
        await _daemon.NextAsync("state", HasEmotion);
        await _daemon.SetAsync(""" "lamp":[{"type":"wled","topic":"desk"}] """);
        await _daemon.NextOnAsync("desk/api", message => (int?)message.Json["bri"] == 128, since: 0);

        var words = "calm happy excited quiet neutral aroused bored sad stressed".Split(' ');
        await _daemon.SetAsync(
            string.Concat(words.Select(word => $""" "palette.{word}":"#102030", """)) + """ "light.brightness":1 """
        );
        await _daemon.NextAsync("state", state => (string?)state["color"] == "#102030");
        await _daemon.NextOnAsync(
            "desk/api",
            message => message.Text.Contains("[16,32,48]") && (int?)message.Json["bri"] == 255,
            since: 0
        );
        Assert.All(_daemon.Probe.On("desk/api"), message => Assert.True((bool)message.Json["on"]!));

        await _daemon.Probe.PublishAsync("bulb/availability", "offline", retain: true);
        await _daemon.SetAsync(""" "lamp":[{"type":"zigbee2mqtt","topic":"bulb"}] """);
        await _daemon.Probe.WaitForAsync("desk/api", message => !(bool)message.Json["on"]!);
        await _daemon.NextAsync("health", health => health.Problem("lamp_1") is not null, since: 0);

        var since = _daemon.Probe.Now;
        await _daemon.SettingsAsync("""{"reset":["lamp"]}""");
        await _daemon.Probe.WaitForAsync("bulb/set", message => (string?)message.Json["state"] == "OFF", since);
        await _daemon.NextAsync("health", health => health.Problem("lamp_1") is null, since);
    }

    [Fact]
    public async Task OnlyTheRuleThatChangesGoesOffAndItsPinCanMoveToTheButton()
    {
        await _daemon.RunAsync();
        await _daemon.SetAsync($$""" "rule":[{{{Always}},"pin":5,"topic":"heater"},{{{Always}},"topic":"fan"}] """);
        await _daemon.NextOnAsync("fan");
        Assert.True(_board.Levels[5]);
        Assert.Contains("\"pin\":5", File.ReadAllText(Path.Combine(_daemon.StateDir, "left-on-wired.json")));

        await _daemon.SetAsync(
            $$""" "rule":[{{{Always}},"topic":"fan"}], "button.pin":5, "button.active_low":false """
        );
        Assert.False(_board.Levels[5]);
        await _daemon.Probe.WaitForAsync("heater", message => message.Text == "OFF");
        Assert.False(File.Exists(Path.Combine(_daemon.StateDir, "left-on-wired.json")));
        await PressAsync(pin: 5);
        Assert.Equal("mark", (string?)(await _daemon.NextAsync("button", since: 0))["action"]);
        Assert.Equal(["ON"], _daemon.Probe.On("fan").Select(message => message.Text));
    }

    [Fact]
    public async Task AStripThatIsRemovedGoesDark()
    {
        await _daemon.RunAsync("strip = { type = 'apa102', leds = 1 }");
        var dark = _board.Frames[0];
        await _daemon.NextAsync("state", HasEmotion);
        await _daemon.PassAsync(seconds: 3);
        await Wait.UntilAsync(() => !_board.Frames[^1].SequenceEqual(dark), "the strip to light");
        await _daemon.SetAsync(""" "strip.type":null,"strip.leds":null """);
        await _daemon.PassAsync(seconds: 3);
        Assert.Equal(dark, _board.Frames[^1]);
    }

    [Fact]
    public async Task TryingALampShowsThreeColoursAndStoresNothing()
    {
        await _daemon.RunAsync();
        Assert.True((await _daemon.TryAsync("lamp_1", """ "lamp":[{"type":"zigbee2mqtt","topic":"bulb"}] """)).Worked);
        await _daemon.PassAsync(seconds: 5);
        Assert.Equal(
            ["#ff0000", "#00ff00", "#0000ff", "OFF"],
            _daemon.Probe.On("bulb/set").Select(message => $"{message.Json["color"]?["hex"] ?? message.Json["state"]}")
        );
        Assert.False(File.Exists(_daemon.SettingsPath));
    }

    [Theory]
    [InlineData("", "ON OFF", "on for 2 seconds")]
    [InlineData(""","payload":"go" """, "go", "stays on")]
    public async Task TryingARuleSendsItsMessagesAndSaysWhetherItWentOff(string keys, string sent, string words)
    {
        await _daemon.RunAsync();
        var (_, message) = await _daemon.TryAsync("rule_1", $$""" "rule":[{"emotion":"sad","topic":"fan"{{keys}}}] """);
        await _daemon.PassAsync(seconds: 1);
        Assert.Contains(words, message);
        Assert.Equal(sent, string.Join(' ', _daemon.Probe.On("fan").Select(heard => heard.Text)));
    }

    [Fact]
    public async Task TryingALampThatNobodyHearsSaysSoAndOwesItNothing()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon(broker) { ServesPage = true };
        await daemon.RunAsync();
        await daemon.Probe.JoinAsync(broker.Port, filter: "edgeemo/#");
        var (worked, message) = await daemon.TryAsync("lamp_1", """ "lamp":[{"type":"wled","topic":"typo"}] """);
        Assert.False(worked);
        Assert.StartsWith("Nothing listens to typo/api.", message);
        await daemon.StopAsync();
        Assert.False(File.Exists(Path.Combine(daemon.StateDir, "left-on-mqtt.json")));
    }

    [Theory]
    [InlineData("pins.sad", """ "pins.sad":5 """, "5+ 5-")]
    [InlineData("rule_1", """ "rule":[{"emotion":"sad","pin":5}] """, "5+ 5-")]
    [InlineData("buzzer", """ "buzzer.pin":5 """, "5+ 5- 5+ 5- 5+ 5-")]
    [InlineData("rgb_led", """ "rgb_led.red":5,"rgb_led.green":6,"rgb_led.blue":7 """, "5+ 5- 6+ 6- 7+ 7-")]
    public async Task TryingAWiredOutputSwitchesItAndLetsItsPinsGo(string name, string values, string edges)
    {
        await _daemon.RunAsync();
        Assert.True((await _daemon.TryAsync(name, values)).Worked);
        var levels = new bool[_board.Levels.Length];
        var seen = new List<string>();
        foreach (var (pin, isHigh) in _board.Writes.Where(write => levels[write.Pin] != write.IsHigh))
        {
            levels[pin] = isHigh;
            seen.Add($"{pin}{(isHigh ? '+' : '-')}");
        }

        Assert.Equal(edges, string.Join(' ', seen));
        Assert.All(_board.Modes, Assert.Null);
    }

    [Fact]
    public async Task TryingSaysWhyItCannot()
    {
        const string Strip = """ "strip.type":"ws2812","strip.leds":8 """;
        await _daemon.RunAsync();
        _board.IsSpiBroken = true;
        var (worked, message) = await _daemon.TryAsync("strip", Strip);
        Assert.Equal((false, true), (worked, message.Contains("Input/output error")));
        Assert.Contains(
            "Nothing is set up as 'lamp_1'",
            (string?)(await _daemon.AskSettingsAsync("""{"try":"lamp_1"}"""))["error"]
        );
        await _daemon.OkAsync("pause");
        var paused = await _daemon.AskSettingsAsync("{\"try\":\"strip\",\"set\":{" + Strip + "}}");
        Assert.Contains("paused", (string?)paused["error"]);
    }

    [Fact]
    public async Task TryingTheButtonReportsThePressAndCarriesNothingOut()
    {
        await _daemon.RunAsync();
        var tried = _daemon.SettingsAsync(
            """{"try":"button","set":{"button.pin":5,"button.active_low":false,"button.short":"pause"}}"""
        );
        await Wait.UntilAsync(() => _board.Modes[5] is not null, "the button's pin to open");
        while (!tried.IsCompleted)
        {
            await PressAsync(pin: 5);
            await Task.WhenAny(tried, Task.Delay(TimeSpan.FromSeconds(1)));
        }

        Assert.Equal("That was a short press.", (await tried)["tried"]!.Message);
        Assert.Empty(_daemon.Heard("button"));
    }

    private async Task PressAsync(int pin)
    {
        _board.Drive(pin, isHigh: true);
        await _daemon.PassUnheardAsync(TimeSpan.FromMilliseconds(100));
        _board.Drive(pin, isHigh: false);
        await _daemon.PassUnheardAsync(TimeSpan.FromMilliseconds(100));
        await _daemon.PassUnheardAsync(TimeSpan.FromMilliseconds(800));
    }
}
