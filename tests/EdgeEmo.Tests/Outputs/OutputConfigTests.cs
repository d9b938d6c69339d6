using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;

namespace EdgeEmo.Tests.Outputs;

public sealed partial class OutputConfigTests
{
    [Theory]
    [InlineData("[pins]\ncalm = 17\nsad = 17", 3, "pins.calm (config.toml, line 2) already uses")]
    [InlineData("[pins]\ncalm = 17\n[button]\npin = 17", 4, "GPIO 17")]
    [InlineData("[pins]\ncalm = 10\n[strip]\ntype = \"ws2812\"\nleds = 8", 4, "GPIO 10")]
    [InlineData("[pwm_led]\nred = \"pwmchip0/pwm1\"\n[buzzer]\npwm = \"PWMCHIP0/pwm1\"", 4, "pwm_led.red")]
    [InlineData("[pins]\ncalm = 37", 2, "BCM")]
    [InlineData("[pins]\ncalm = \"17\"", 2, "whole number")]
    [InlineData("[pins]\nclam = 17", 2, "'calm'")]
    [InlineData("[[rule]]\npin = 4\nemotion = \"stresed\"", 3, "'stressed'")]
    [InlineData("[[rule]]\npin = 4\nemoton = \"calm\"", 3, "rule.emotion")]
    [InlineData("\n[[rule]]\npin = 4", 2, "needs an emotion")]
    [InlineData("[[rule]]\nemotion = \"calm\"", 1, "sets a pin")]
    [InlineData("[[rule]]\nemotion = \"calm\"\npin = 4\npayload = \"x\"", 1, "rule.topic is missing")]
    [InlineData("[[rule]]\nvalence = [0.5, -0.5]", 2, "from low to high")]
    [InlineData("[[rule]]\narousal = [6, 9]", 2, "from -1 to 1")]
    [InlineData("[[rule]]\ntopic = \"home/#\"", 2, "not a topic")]
    [InlineData("[palette]\ncalm = \"#12345\"", 2, "not a colour")]
    [InlineData("[rgb_led]\nred = 1\ngreen = 2", 1, "rgb_led.blue is missing")]
    [InlineData("[rgb_led]\nred = 1\ngreen = 2\nbleu = 3", 4, "rgb_led.blue")]
    [InlineData("[strip]\ntype = \"ws2812\"", 1, "strip.leds is missing")]
    [InlineData("[strip]\ntype = \"apa102\"\norder = \"grbw\"", 3, "bgr")]
    [InlineData("[strip]\nspi = \"0\"", 2, "spidev0.0")]
    [InlineData("[buzzer]\npin = 4\npwm = \"pwmchip0/pwm0\"", 3, "passive")]
    [InlineData("[[lamp]]\ntype = \"hue\"", 2, "wled, zigbee2mqtt")]
    [InlineData("[[lamp]]\ntype = \"wled\"", 1, "lamp.topic is missing")]
    [InlineData("[light]\nbrightness = 50", 2, "to 1")]
    [InlineData("[button]\nshort = \"explode\"", 2, "mark, calibrate")]
    [InlineData("[button]\nshort = \"label clam\"", 2, "'calm'")]
    [InlineData("[home_assistant]\nprefix = \"/\"", 2, "not a topic")]
    public void AMistakeIsRefusedWithItsLine(string text, int line, string remedy)
    {
        var refusal = Assert.Throws<InputException>(() => DaemonHost.Configure(ConfigFile.Parse(text)));
        Assert.StartsWith($"config.toml, line {line}:", refusal.Message);
        Assert.Contains(remedy, refusal.Message);
    }

    [Theory]
    [InlineData("calibration.labels = [\"Flow\", \"bored\"]")]
    [InlineData("palette.Flow = \"#123456\"")]
    public void AWordOfOnesOwnMayBeUsedOnceItIsDeclared(string declaration)
    {
        using var rig = new OutputRig($"{declaration}\npins.flow = 4");
        rig.Feed(OutputRig.Feeling("flow"));
        Assert.True(rig.Board.Levels[4]);
    }

    [Theory]
    [InlineData("lights.md")]
    [InlineData("home-assistant.md")]
    [InlineData("guide-mood-light.md")]
    [InlineData("guide-smart-home.md")]
    [InlineData("guide-field-study.md")]
    public void EveryExampleInTheManualIsAccepted(string page)
    {
        var examples = TomlBlock().Matches(File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "docs", page)));
        Assert.NotEmpty(examples);
        Assert.All(examples, example => DaemonHost.Configure(ConfigFile.Parse(example.Groups[1].Value)));
    }

    [GeneratedRegex("```toml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex TomlBlock();
}
