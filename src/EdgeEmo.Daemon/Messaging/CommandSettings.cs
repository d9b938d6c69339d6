using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Daemon.Messaging;

/// <param name="Allowed">The actions that MQTT and the page may ask for. Null allows all.</param>
/// <param name="Origin">Where the list was written, for the error about an unknown action.</param>
internal sealed record CommandSettings(IReadOnlyList<string>? Allowed, string? Origin = null)
{
    public static CommandSettings Read(ConfigTable table)
    {
        var names = table.Texts("allow");
        return names is null || names.Contains("*") ? new(Allowed: null) : new(names, table.OriginOf("allow"));
    }

    public bool Allows(string action) => Allowed is null || Allowed.Contains(action, StringComparer.OrdinalIgnoreCase);
}
