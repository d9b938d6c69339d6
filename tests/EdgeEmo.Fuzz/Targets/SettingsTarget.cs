using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Settings;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>What the page has stored. Nothing in it may keep the daemon from starting, or from listing it.</summary>
internal sealed class SettingsTarget : IFuzzTarget
{
    public IEnumerable<byte[]> Seeds() =>
        new[]
        {
            """{"set":{"light.brightness":0.3,"palette.calm":"#00a0ff","pins.calm":17,"button.pin":null}}""",
            """{"set":{"mqtt.broker":"mqtt://hub:1883","mqtt.password":"x"},"password_is_for":"mqtt://hub:1883"}""",
            """{"set":{"lamp":[{"type":"wled","topic":"wled/desk"}],"strip.type":"ws2812","strip.leds":8}}""",
            """{"set":{"rule":[{"emotion":["sad"],"valence":[-1,0],"eyes":"closed","pin":26,"topic":"fan"}]}}""",
            """{"set":{"recording.start":"worn","sampling.every_minutes":[20,40],"pwm_led.red":"gpio5"}}""",
        }.Select(Inputs.Of);

    public void Parse(byte[] input)
    {
        Inputs.Store("settings.json", input);
        var config = ConfigFile.Parse("button.pin = 26");
        config.Override("state_dir", Inputs.Folder, "the fuzzer");
        try
        {
            var settings = DaemonHost.LoadSettings(config);
            var broker = settings.Check(settings.ToConfig()).Get<MqttSettings>();
            JsonElement.Parse(Wire.Bytes(new SettingsListing(settings, broker).ToReply(tried: null)));
        }
        catch (InputException refusal)
        {
            throw new InvalidOperationException("A stored setting was refused, and not set aside.", refusal);
        }
    }
}
