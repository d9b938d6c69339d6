using System.Runtime.InteropServices;
using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>All of it happens, or none. With no field it lists the settings.</summary>
internal sealed record SettingsRequest : IRequest<SettingsRequest>
{
    /// <summary>New values by their keys in config.toml, such as light.brightness. Null unsets a key.</summary>
    public IReadOnlyDictionary<string, RawJson>? Set { get; init; }

    /// <summary>Keys or whole tables that go back to config.toml, or else to their defaults.</summary>
    public IReadOnlyList<string>? Reset { get; init; }

    /// <summary>
    /// Tries one thing as set and reset would leave it, and stores nothing: broker, button, strip, rgb_led, pwm_led,
    /// buzzer, lamp_N, rule_N or pins.EMOTION.
    /// </summary>
    public string? Try { get; init; }

    public static SettingsRequest Read(FieldReader fields) =>
        new()
        {
            Set = fields.JsonObject("set") is { } values ? ReadValues(values) : null,
            Reset = fields.Texts("reset"),
            Try = fields.Text("try"),
        };

    private static Dictionary<string, RawJson> ReadValues(JsonElement values)
    {
        var set = new Dictionary<string, RawJson>(StringComparer.OrdinalIgnoreCase);
        try
        {
            foreach (var field in values.EnumerateObject())
            {
                if (!set.TryAdd(field.Name.Trim(), new RawJson(JsonMarshal.GetRawUtf8Value(field.Value).ToArray())))
                {
                    throw new InputException($"The setting {Names.Quote(field.Name)} is given twice.");
                }
            }
        }
        catch (InvalidOperationException)
        {
            throw new InputException("A key of 'set' is not valid UTF-8 text.");
        }

        return set;
    }
}

/// <summary>Where a setting's value comes from. Each wins over those before it.</summary>
internal enum SettingSource
{
    Default,
    File,
    Page,
    Flag,
}

/// <summary>The settings that the page may change, as they are now.</summary>
/// <param name="Settings">By key.</param>
/// <param name="Ignored">Why each stored value that is not in force cannot be used, by key.</param>
/// <param name="Damage">Why the stored settings could not be read at all, or null.</param>
/// <param name="IsBrokerLocal">The embedded broker is in use and listens on loopback, where no lamp reaches it.</param>
/// <param name="Tried">What came of try; null without it.</param>
internal sealed record SettingsReply(
    IReadOnlyDictionary<string, ListedSetting> Settings,
    IReadOnlyDictionary<string, string> Ignored,
    string? Damage,
    bool IsBrokerLocal,
    TryOutcome? Tried
);

/// <summary>One setting.</summary>
/// <param name="Value">Null when it is unset. For the password, only whether there is one.</param>
/// <param name="From">What decides it.</param>
/// <param name="Origin">The file and line, or the flag. Null for the page and for a default.</param>
internal sealed record ListedSetting(RawJson? Value, SettingSource From, string? Origin);

/// <summary>What came of trying something.</summary>
/// <param name="Worked">As far as the daemon can tell. It cannot see whether a light lit.</param>
/// <param name="Message">What was done, or what is wrong.</param>
internal sealed record TryOutcome(bool Worked, string Message);
