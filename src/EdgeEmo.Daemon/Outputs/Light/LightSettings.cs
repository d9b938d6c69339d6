using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>An LED, strip or buzzer on the header.</summary>
/// <param name="Name">Its table, and its name in <c>health</c>.</param>
/// <param name="Signature">Equal for equal settings.</param>
internal sealed record WiredIndicator(string Name, string Signature, OpenIndicator Open);

/// <summary>How to open each configured light and buzzer, and the lamps.</summary>
internal sealed record LightSettings(IReadOnlyList<WiredIndicator> Devices, IReadOnlyList<LampSettings> Lamps)
{
    public const double LeastBrightness = 0.01;

    public static LightSettings Read(ConfigTable config, Wiring wiring)
    {
        var light = config.Table("light");
        var brightness = light.Number("brightness", LeastBrightness, 1) ?? 0.5;
        var gamma = light.Number("gamma", 1, 4) ?? 2.2;
        var fade = TimeSpan.FromSeconds(light.Number("fade_s", 0, 60) ?? 1);
        var dimmer = new Dimmer(brightness, gamma);

        var devices = new List<WiredIndicator>();
        foreach (var (name, read) in WiredIndicators.Kinds)
        {
            var open = read(new LightSection(name, config.Table(name), wiring, dimmer, fade));
            if (open is not null)
            {
                devices.Add(new WiredIndicator(name, name + config.Table(name).Signature() + light.Signature(), open));
            }
        }

        var lamps = new List<LampSettings>();
        foreach (var (index, table) in config.Tables("lamp").Index())
        {
            lamps.Add(LampSettings.Read(new LightSection($"lamp_{index + 1}", table, wiring, dimmer, fade)));
        }

        return new LightSettings(devices, lamps);
    }
}
