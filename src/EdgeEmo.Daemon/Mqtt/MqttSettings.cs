using System.Net;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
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
    private const string DefaultUsername = "edgeemo";
    private const int MaxPasswordFileBytes = 4096;

    /// <summary>Where the embedded broker listens; null with an outside broker.</summary>
    public IPEndPoint? Listen { get; private init; }

    public bool IsEmbedded => Listen is not null;

    /// <summary>Whether the page chose the broker, in which case no trouble with it may stop the daemon.</summary>
    public bool IsFromThePage { get; private init; }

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
    public string Address
    {
        get
        {
            var scheme = UsesTls ? "mqtts" : "mqtt";
            var isIPv6 = Host.Contains(':');
            return isIPv6 ? $"{scheme}://[{Host}]:{Port}" : $"{scheme}://{Host}:{Port}";
        }
    }

    /// <summary>The broker that the table names, in one spelling and without any login.</summary>
    public static string BrokerOf(ConfigTable table) =>
        table.Parsed("broker", ParseBroker) is { } url
            ? $"{url.Scheme}://{url.Host}:{PortOf(url, usesTls: url.Scheme == "mqtts")}"
            : Embedded;

    public static MqttSettings Read(ConfigTable table)
    {
        var listen = table.Endpoint("listen") ?? new IPEndPoint(IPAddress.Loopback, DefaultPort);
        var url = table.Parsed("broker", ParseBroker);
        var (urlUsername, urlPassword) = LoginOf(url);
        var username = table.Text("username");
        var password = ReadPassword(table);
        if (table.Peek("broker")?.Source != SettingSource.Flag)
        {
            // The page's login wins over one that the file has in the broker's address.
            urlUsername = ComesFromThePage(table, "username") ? null : urlUsername;
            urlPassword = ComesFromThePage(table, "password") ? null : urlPassword;
        }

        var usesTls = url?.Scheme == "mqtts";
        var settings = new MqttSettings
        {
            Listen = url is null ? listen : null,
            IsFromThePage = ComesFromThePage(table, "broker"),
            Host = url?.IdnHost ?? ReachableAddress(listen.Address).ToString(),
            Port = url is null ? listen.Port : PortOf(url, usesTls),
            UsesTls = usesTls,
            Password = urlPassword ?? password,
            Username = urlUsername ?? username ?? (password is null ? null : DefaultUsername),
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
        settings.RefuseUnsafe(table);
        return settings;
    }

    /// <summary>In all that the page can change.</summary>
    public bool IsSameAs(MqttSettings other) =>
        (IsEmbedded, Address, Username, Password) == (other.IsEmbedded, other.Address, other.Username, other.Password);

    private static bool ComesFromThePage(ConfigTable table, string key) =>
        table.Peek(key)?.Source == SettingSource.Page;

    private void RefuseUnsafe(ConfigTable table)
    {
        if (IsFromThePage && table.Text("broker")?.Contains('@') == true)
        {
            throw table.Error("broker", "has a login in it. Give the user name and the password in their own fields.");
        }

        if (Listen is not null && !IPAddress.IsLoopback(Listen.Address) && Password is null)
        {
            throw table.Error(
                "listen",
                $"is {Listen}, which other machines can reach, so the embedded broker needs a password. "
                    + "Set mqtt.password_file.",
                new FieldFault("mqtt.password", "is needed, because other machines can reach the embedded broker.")
            );
        }

        var hasCertificates = CaFile is not null || CertificateFile is not null;
        if (!IsEmbedded && !UsesTls && hasCertificates)
        {
            throw table.Error(
                "broker",
                "starts with mqtt://, which is not encrypted, yet certificates are set. Write mqtts://, or remove them."
            );
        }
    }

    /// <summary>Null for the embedded broker.</summary>
    private static Uri? ParseBroker(string text)
    {
        if (text.Equals(Embedded, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "mqtt" or "mqtts", Host: not "" })
        {
            return url;
        }

        var mayHoldPassword = text.Contains('@');
        var shown = mayHoldPassword ? "The address" : Names.Quote(text);
        throw new InputException($"{shown} is not embedded, mqtt://HOST:PORT or mqtts://HOST:PORT.");
    }

    private static (string? Username, string? Password) LoginOf(Uri? url)
    {
        if (url is null || url.UserInfo.Length == 0)
        {
            return (null, null);
        }

        var parts = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        return (parts[0], parts.ElementAtOrDefault(1));
    }

    private static int PortOf(Uri url, bool usesTls)
    {
        var usualPort = usesTls ? DefaultTlsPort : DefaultPort;
        return url.Port > 0 ? url.Port : usualPort;
    }

    private static IPAddress ReachableAddress(IPAddress listening)
    {
        if (listening.Equals(IPAddress.Any))
        {
            return IPAddress.Loopback;
        }

        return listening.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback : listening;
    }

    private static string? ExistingFile(ConfigTable table, string key)
    {
        var path = table.FullPath(key);
        if (path is not null && !File.Exists(path))
        {
            throw table.Error(key, $"names {path}, which is absent or may not be read.");
        }

        return path;
    }

    /// <summary>The page's comes first, then the password file, then systemd's credential, then the key.</summary>
    private static string? ReadPassword(ConfigTable table)
    {
        var written = table.Secret("password");
        if (ComesFromThePage(table, "password"))
        {
            // Asked for, or it would be refused as unknown.
            _ = table.Find("password_file");
            return written;
        }

        var file = ExistingFile(table, "password_file");
        if (file is not null)
        {
            return table.Checked("password_file", () => ReadPasswordFile(file))
                ?? throw table.Error("password_file", $"names {file}, which is empty.");
        }

        return ReadSystemdCredential() ?? written;
    }

    private static string? ReadSystemdCredential()
    {
        var folder = Environment.GetEnvironmentVariable("CREDENTIALS_DIRECTORY");
        var path = folder is null ? null : Path.Combine(folder, CredentialName);
        return File.Exists(path) ? ReadPasswordFile(path) : null;
    }

    private static string? ReadPasswordFile(string path)
    {
        var password = TextFile.ReadAll(path, MaxPasswordFileBytes).TrimEnd('\r', '\n');
        return password.Length > 0 ? password : null;
    }
}
