using System.CommandLine;
using System.Globalization;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Sources;

namespace EdgeEmo.Cli;

/// <summary>Flags that stand in for keys of the configuration, so that both are checked by the same code.</summary>
internal sealed class ConfigFlags
{
    public const string InstalledConfig = "/etc/edgeemo/config.toml";

    private readonly Command _command;
    private readonly Option<string> _file = new("--config")
    {
        Description = "The configuration file. Flags override it",
        HelpName = "FILE",
    };
    private readonly List<Flag> _flags = [];

    public ConfigFlags(Command command)
    {
        _command = command;
        command.Options.Add(_file);
    }

    /// <summary>Where the broker is, and which daemon on it.</summary>
    public ConfigFlags WithBroker() =>
        this.With("--mqtt", "BROKER", "mqtt.broker", "embedded, mqtt://HOST:PORT or mqtts://HOST:PORT")
            .With("--mqtt-listen", "ADDRESS:PORT", "mqtt.listen", "Where the embedded broker listens")
            .With("--device", "ID", "device", "The name in the topics: edgeemo/ID/...");

    /// <summary>For a command that talks to a running daemon.</summary>
    public ConfigFlags WithRunningDaemon() =>
        WithBroker()
            .With("--state-dir", "DIR", "state_dir", "The daemon's state folder, if its page has set the broker");

    public ConfigFlags WithPage() => With("--web", "off|ADDRESS:PORT", "web.listen", "Where the page listens");

    /// <summary>Everything that <c>run</c> takes.</summary>
    public ConfigFlags WithDaemon() =>
        WithBroker()
            .WithPage()
            .With("--source", SourceCatalog.Usage, "source.from", "Where the EEG comes from")
            .With(
                "--speed",
                "N",
                "source.speed",
                "Seconds of EEG a second, for sim and files; 0 is as fast as possible",
                AsNumber
            )
            .With("--state-dir", "DIR", "state_dir", "Where profiles and recordings are kept")
            .WithRecording();

    /// <summary>
    /// What a recording or capture does not say itself. <see cref="SourceSettings.Open"/> applies them.
    /// </summary>
    public ConfigFlags WithRecording() =>
        this.With("--serial", "S", "source.serial", "The dongle's serial number, which a .hex capture needs")
            .With(
                "--feature-report",
                "HEX",
                "source.feature_report",
                "The dongle's feature report, for a .hex capture of a newer EPOC X"
            )
            .With("--rate", "HZ", "source.rate_hz", "The sampling rate, where a file does not say", AsNumber)
            .With(
                "--channels",
                "A,B,...",
                "source.channels",
                "The name of each column, where a file does not say",
                AsList
            );

    /// <summary>A method that can be trained.</summary>
    public ConfigFlags WithMethod() =>
        With("--method", "M", "method.name", string.Join(", ", MethodCatalog.Names), TrainRequest.CheckMethod);

    /// <summary>The method's options without its name, for which some commands take more than trainable ones.</summary>
    public ConfigFlags WithMethodOptions() =>
        this.With("--electrodes", "A,B,...", "method.electrodes", "Use only these electrodes", AsList)
            .With(
                "--bands",
                "A,B,...",
                "method.bands",
                "Use only these bands: delta, theta, alpha, beta, gamma",
                AsList
            )
            .With("--ica", "on|off", "method.ica", "Remove artefacts by ICA", AsFlag)
            .With("--levels", "2|3", "method.levels", "Levels on each axis, for ratings without labels", AsNumber)
            .With("--neighbours", "K", "method.neighbours", "Neighbours, for the KNN methods", AsNumber)
            .With("--variants", "A,B,...", "method.variants", "Variants that the method offers", AsList);

    public ConfigFlags With(
        string flag,
        string valueName,
        string key,
        string description,
        Func<string, object>? convert = null
    )
    {
        var option = new Option<string>(flag) { Description = description, HelpName = valueName };
        _command.Options.Add(option);
        _flags.Add(new Flag(option, key, convert ?? (text => text)));
        return this;
    }

    /// <param name="fallbackPath">A file to read when <c>--config</c> is not given, provided that it exists.</param>
    public string? PathOf(ParseResult parsed, string? fallbackPath) =>
        parsed.GetValue(_file) ?? (File.Exists(fallbackPath) ? fallbackPath : null);

    /// <inheritdoc cref="PathOf"/>
    public ConfigTable Load(ParseResult parsed, string? fallbackPath = null) =>
        Override(ConfigFile.Load(PathOf(parsed, fallbackPath)), parsed);

    /// <summary>The flags over the defaults, for when the file cannot be read.</summary>
    public ConfigTable LoadWithoutFile(ParseResult parsed) => Override(new ConfigTable(), parsed);

    private ConfigTable Override(ConfigTable config, ParseResult parsed)
    {
        foreach (var (option, key, convert) in _flags)
        {
            if (parsed.GetValue(option) is not { } text)
            {
                continue;
            }

            if (string.IsNullOrWhiteSpace(text))
            {
                throw new InputException($"{option.Name} is empty.");
            }

            config.Override(key, convert(text), option.Name);
        }

        return config;
    }

    private static object AsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, null, out var number) ? number : text;

    private static object AsList(string text) =>
        text.Split(text.Contains(',') ? ',' : ' ', StringSplitOptions.TrimEntries).Cast<object>().ToList();

    private static object AsFlag(string text) =>
        text.ToLowerInvariant() switch
        {
            "on" or "true" => true,
            "off" or "false" => false,
            _ => text,
        };

    /// <param name="Key">The dotted key of the configuration that it stands in for.</param>
    private sealed record Flag(Option<string> Option, string Key, Func<string, object> Convert);
}
