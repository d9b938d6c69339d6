using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Settings;

/// <summary>
/// The keys of config.toml that the page may set. None is a path or an address to listen on, and none widens what
/// others may do.
/// </summary>
internal static class SettingKeys
{
    public const string Broker = "mqtt.broker";
    public const string Username = "mqtt.username";
    public const string Password = "mqtt.password";

    /// <summary>Each is set as a whole.</summary>
    public static IReadOnlyList<string> Lists { get; } = ["lamp", "rule"];

    /// <summary>Tables whose keys are emotions.</summary>
    public static IReadOnlyList<string> ByEmotion { get; } = ["palette", "pins"];

    public static IReadOnlyList<string> Fixed { get; } =
    [
        Broker,
        Username,
        Password,
        .. In("light", "brightness", "gamma", "fade_s"),
        .. In("strip", "type", "leds", "order", "spi"),
        .. In("rgb_led", "red", "green", "blue", "active_low"),
        .. In("pwm_led", "red", "green", "blue", "active_low", "frequency_hz"),
        .. In("buzzer", "pin", "pwm", "active_low", "frequency_hz"),
        .. In("button", "pin", "active_low", "short", "long", "double", "debounce_ms", "long_ms", "double_ms"),
        .. In("recording", "start", "rotate_minutes", "min_free_mb", "keep_mb", "keep_hours"),
        .. In("sampling", "every_minutes", "seconds", "answer_minutes"),
        .. Lists,
    ];

    /// <summary>The key in its one spelling, or a refusal.</summary>
    public static string Check(string written)
    {
        var key = Spelling(written);
        if (Fixed.Contains(key) || (ByEmotion.Contains(TableOf(key)) && key.Contains('.')))
        {
            return key;
        }

        throw NotOnThePage(written);
    }

    /// <summary>As <see cref="Check"/>, but a whole table will do as well.</summary>
    public static void CheckKeyOrTable(string key)
    {
        if (!Fixed.Select(TableOf).Concat(ByEmotion).Contains(key))
        {
            Check(key);
        }
    }

    public static string Spelling(string written) => Names.Normalize(written.Trim().ToLowerInvariant());

    public static string TableOf(string key) => key.Split('.')[0];

    /// <summary>Whether a key or field is that key or table, or lies within it.</summary>
    public static bool IsWithin(string field, string keyOrTable) =>
        $"{field}.".StartsWith($"{keyOrTable}.", StringComparison.OrdinalIgnoreCase);

    /// <summary>The table that holds the key, and the key's name in it.</summary>
    public static (ConfigTable Table, string Name) Locate(ConfigTable config, string key) =>
        key.Split('.', 2) is [var table, var name] ? (config.Table(table), name) : (config, key);

    private static IEnumerable<string> In(string table, params string[] names) =>
        names.Select(name => $"{table}.{name}");

    private static InputException NotOnThePage(string written)
    {
        var hint = Names.Intended(Spelling(written), Fixed) is { } meant
            ? $"Did you mean '{meant}'?"
            : "Paths, addresses to listen on and permissions are set only in config.toml.";
        var problem = $"is not a setting that the page can change. {hint}";
        return new InputException($"{Names.Quote(written)} {problem}", new FieldFault(written, problem));
    }
}
