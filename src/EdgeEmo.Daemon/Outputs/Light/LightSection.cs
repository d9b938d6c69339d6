using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>
/// The table of one light, lamp or buzzer, with the settings of <c>[light]</c> that all of them share.
/// </summary>
/// <param name="Name">Its name in <c>health</c>.</param>
internal sealed record LightSection(string Name, ConfigTable Table, Wiring Wiring, Dimmer Dimmer, TimeSpan Fade)
{
    public bool ReadActiveLow() => Table.Flag("active_low") ?? false;

    /// <summary>Call once every key has been read: a misspelt key is the likeliest reason for a missing one.</summary>
    public InputException Missing(string key, string need)
    {
        Table.RejectUnknownKeys();
        return Table.Error(key, $"is missing: {need}");
    }
}
