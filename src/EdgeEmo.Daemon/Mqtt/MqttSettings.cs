using System.Net;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Text;
using MQTTnet.Formatter;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>A class, not a record, so that no generated ToString can print the password.</summary>
internal sealed class MqttSettings
{
    public const string Embedded = "embedded";
    public const int DefaultPort = 1883;

    private const int DefaultTlsPort = 8883;
    private const string CredentialName = "mqtt-password";

    /// <summary>Where the embedded broker listens; null with an outside broker.</summary>
    public IPEndPoint? Listen { get; private init; }

    public required string Host { get; init; }

    public required int Port { get; init; }

    public bool UsesTls { get; private init; }

    public string? Username { get; private init; }

    public string? Password { get; private init; }

    public string? CaFile { get; private init; }

    public string? CertificateFile { get; private init; }

    public string? KeyFile { get; private init; }

    /// <summary>Null tries MQTT 5, then 3.1.1.</summary>
    public MqttProtocolVersion? Protocol { get; private init; }

    public string? ClientId { get; private init; }

    /// <summary>The broker's address without any login, fit for a log.</summary>
    public string Address => $"{(UsesTls ? "mqtts" : "mqtt")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";

    public static MqttSettings Read(ConfigTable table)
    {
        var listen = table.Endpoint("listen") ?? new IPEndPoint(IPAddress.Loopback, DefaultPort);
        var url = table.Parsed("broker", ParseBroker);
        var login = url is { UserInfo.Length: > 0 }
            ? url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray()
            : [];
        var (username, password) = (table.Text("username"), ReadPassword(table));
        var usesTls = url?.Scheme == "mqtts";
        var settings = new MqttSettings
        {
            Listen = url is null ? listen : null,
            Host = url?.IdnHost ?? ReachableAddress(listen.Address).ToString(),
            Port =
                url is null ? listen.Port
                : url.Port > 0 ? url.Port
                : usesTls ? DefaultTlsPort
                : DefaultPort,
            UsesTls = usesTls,
            Password = login.ElementAtOrDefault(1) ?? password,
            Username = login.ElementAtOrDefault(0) ?? username ?? (password is null ? null : "edgeemo"),
            CaFile = ExistingFile(table, "ca_file"),
            CertificateFile = ExistingFile(table, "certificate_file"),
            KeyFile = ExistingFile(table, "key_file"),
            Protocol = table.Choice("protocol", "auto", "5", "3.1.1") switch
            {
                "5" => MqttProtocolVersion.V500,
                "3.1.1" => MqttProtocolVersion.V311,
                _ => null,
            },
            ClientId = table.Text("client_id"),
        };
        if (url is null && !IPAddress.IsLoopback(listen.Address) && password is null)
        {
            throw table.Error(
                "listen",
                $"is {listen}, which other machines can reach, so the embedded broker needs a password. Set mqtt.password_file."
            );
        }

        return url is not null && !usesTls && (settings.CaFile ?? settings.CertificateFile) is not null
            ? throw table.Error(
                "broker",
                "starts with mqtt://, which is not encrypted, yet certificates are set. Write mqtts://, or remove them."
            )
            : settings;
    }

    private static Uri? ParseBroker(string text) =>
        text.Equals(Embedded, StringComparison.OrdinalIgnoreCase) ? null
        : Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "mqtt" or "mqtts" && url.Host.Length > 0
            ? url
        : throw new InputException(
            $"{(text.Contains('@') ? "The address" : Names.Quote(text))} is not embedded, mqtt://HOST:PORT or mqtts://HOST:PORT."
        );

    private static IPAddress ReachableAddress(IPAddress listening) =>
        listening.Equals(IPAddress.Any) ? IPAddress.Loopback
        : listening.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
        : listening;

    private static string? ExistingFile(ConfigTable table, string key) =>
        table.FullPath(key) is var path && (path is null || File.Exists(path))
            ? path
            : throw table.Error(key, $"names {path}, which is absent or may not be read.");

    private static string? ReadPassword(ConfigTable table)
    {
        var (written, file) = (table.Secret("password"), ExistingFile(table, "password_file"));
        if (file is not null)
        {
            return table.Checked("password_file", () => ReadPasswordFile(file))
                ?? throw table.Error("password_file", $"names {file}, which is empty.");
        }

        var credentials = Environment.GetEnvironmentVariable("CREDENTIALS_DIRECTORY");
        var credential = credentials is null ? null : Path.Combine(credentials, CredentialName);
        return (File.Exists(credential) ? ReadPasswordFile(credential) : null) ?? written;
    }

    private static string? ReadPasswordFile(string path) =>
        TextFile.ReadAll(path, maxBytes: 4096).TrimEnd('\r', '\n') is { Length: > 0 } text ? text : null;
}
