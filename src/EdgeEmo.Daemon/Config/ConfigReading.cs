using System.Net;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Config;

/// <summary>Typed values of a table. Each gives null for an absent key, and refuses a wrong value with its line.</summary>
internal static class ConfigReading
{
    /// <summary>Trimmed; empty text counts as absent.</summary>
    public static string? Text(this ConfigTable table, string key) =>
        table.Secret(key)?.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Text exactly as written, which no error repeats.</summary>
    public static string? Secret(this ConfigTable table, string key) =>
        table.Find(key)?.Content switch
        {
            null or "" => null,
            string text => text,
            _ => throw table.Error(key, "must be text in \"quotes\"."),
        };

    /// <summary>Text through a parser, whose <see cref="InputException"/> gains the line.</summary>
    public static T? Parsed<T>(this ConfigTable table, string key, Func<string, T> parse) =>
        table.Text(key) is { } text ? table.AtLineOf(key, () => parse(text)) : default;

    public static T AtLineOf<T>(this ConfigTable table, string key, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException refusal)
        {
            throw table.Error(key, $"is wrong. {refusal.Message}");
        }
    }

    public static string? Choice(this ConfigTable table, string key, params IReadOnlyList<string> choices)
    {
        var text = table.Find(key)?.Content is double number ? number.ToString() : table.Text(key);
        return text is null
            ? null
            : choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw table.Error(key, $"is {Names.Quote(text)}, but must be one of: {string.Join(", ", choices)}.");
    }

    /// <summary>A full path. A relative one starts from the configuration file's folder.</summary>
    public static string? FullPath(this ConfigTable table, string key) =>
        table.Text(key) switch
        {
            null => null,
            var text when text.Contains('\0') => throw table.Error(key, "is not a valid path."),
            ['~', '/', .. var underHome] => Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                underHome
            ),
            var text => Path.GetFullPath(Path.Combine(table.Find(key)!.Folder, text)),
        };

    public static IPEndPoint? Endpoint(this ConfigTable table, string key) => table.Parsed(key, ParseEndpoint);

    public static IPEndPoint ParseEndpoint(string text) =>
        IPEndPoint.TryParse(
            text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase),
            out var endpoint
        )
        && endpoint.Port > 0
            ? endpoint
            : throw new InputException($"{Names.Quote(text)} is not ADDRESS:PORT, such as 127.0.0.1:8080.");

    public static bool? Flag(this ConfigTable table, string key) =>
        table.Find(key)?.Content switch
        {
            null => null,
            bool flag => flag,
            var other => throw table.Error(key, $"is {Show(other)}, but must be true or false, without quotes."),
        };

    public static double? Number(this ConfigTable table, string key, double min, double max) =>
        table.Find(key) is { } value ? CheckNumber(table, key, value.Content, min, max, isWhole: false) : null;

    public static int? Integer(this ConfigTable table, string key, int min, int max) =>
        table.Find(key) is { } value ? (int)CheckNumber(table, key, value.Content, min, max, isWhole: true) : null;

    /// <summary>A list of text; one text alone is a list of one.</summary>
    public static IReadOnlyList<string>? Texts(this ConfigTable table, string key) =>
        Items(table, key)
            ?.Select(item =>
                (item as string)?.Trim() ?? throw table.Error(key, "must be a list of text, such as [\"a\", \"b\"].")
            )
            .ToList();

    public static IReadOnlyList<double>? Numbers(
        this ConfigTable table,
        string key,
        double min,
        double max,
        bool isWhole = false
    ) => Items(table, key)?.Select(item => CheckNumber(table, key, item, min, max, isWhole)).ToList();

    private static List<object>? Items(ConfigTable table, string key) =>
        table.Find(key) is { } value ? value.Content as List<object> ?? [value.Content] : null;

    private static double CheckNumber(
        ConfigTable table,
        string key,
        object content,
        double min,
        double max,
        bool isWhole
    ) =>
        content is double number && number >= min && number <= max && (!isWhole || double.IsInteger(number))
            ? number
            : throw table.Error(
                key,
                $"is {Show(content)}, but must be a {(isWhole ? "whole " : "")}number from {min} to {max}."
            );

    private static string Show(object content) =>
        content switch
        {
            string text => $"the text {Names.Quote(text)}",
            bool flag => flag ? "true" : "false",
            double number => number.ToString(),
            ConfigTable => "a table",
            _ => "a list",
        };
}
