using System.Net;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Config;

/// <summary>Kinds of value that only the configuration has. Each gives null for an absent key.</summary>
internal static class ConfigKinds
{
    /// <summary>One of the choices, in its own spelling. A number counts as its digits.</summary>
    public static string? Choice(this ConfigTable table, string key, params IReadOnlyList<string> choices)
    {
        var text = table.Find(key)?.Content is double number ? number.ToString() : table.Text(key);
        if (text is null)
        {
            return null;
        }

        return choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw table.Error(key, $"is {Names.Quote(text)}, but must be one of: {string.Join(", ", choices)}.");
    }

    /// <summary>A full path. A relative one starts from the configuration file's folder.</summary>
    public static string? FullPath(this ConfigTable table, string key)
    {
        if (table.Text(key) is not { } text)
        {
            return null;
        }

        if (text.Contains('\0'))
        {
            throw table.Error(key, "is not a valid path.");
        }

        if (table.Find(key)!.Folder is not { } folder)
        {
            throw table.Error(key, $"is {Names.Quote(text)}, but only config.toml may name a file or a folder.");
        }

        return text is ['~', '/', .. var underHome]
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), underHome)
            : Path.GetFullPath(Path.Combine(folder, text));
    }

    public static IPEndPoint? Endpoint(this ConfigTable table, string key) => table.Parsed(key, ParseEndpoint);

    public static IPEndPoint ParseEndpoint(string text)
    {
        var numeric = text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);
        if (!IPEndPoint.TryParse(numeric, out var endpoint) || endpoint.Port == 0)
        {
            throw new InputException($"{Names.Quote(text)} is not ADDRESS:PORT, such as 127.0.0.1:8080.");
        }

        return endpoint;
    }
}
