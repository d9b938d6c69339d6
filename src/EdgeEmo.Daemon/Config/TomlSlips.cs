using System.Text.RegularExpressions;

namespace EdgeEmo.Daemon.Config;

/// <summary>
/// What people write that TOML forbids. It is mended where it has one meaning, and explained otherwise.
/// </summary>
internal static partial class TomlSlips
{
    /// <summary>Takes no-break spaces, <c>TRUE</c> and the backslashes of a Windows path.</summary>
    public static string Mend(string line)
    {
        line = BeforeTextOrComment().Replace(line, match => match.Value.Replace('\u00A0', ' '));
        line = BooleanValue().Replace(line, match => match.Value.ToLowerInvariant());
        return PathValue().Replace(line, match => match.Value.Replace(@"\\", "/").Replace('\\', '/'));
    }

    public static string Explain(string line, string parserMessage)
    {
        if (line.AsSpan().ContainsAny("“”„‘’"))
        {
            return "it has curly quotes. Use straight ones: \"like this\".";
        }

        if (DecimalComma().IsMatch(line))
        {
            return "a number has a comma. Write decimals with a point, and lists in [brackets].";
        }

        // It happens to whoever pastes an example. The parser would quote the other line, which may hold a secret.
        if (Redefinition().Match(parserMessage) is { Success: true } twice)
        {
            return $"{twice.Groups["key"]} is set twice (line {twice.Groups["line"]}). Remove one.";
        }

        // The parser quotes what it found, which must not put a secret in the journal.
        var detail = MayHoldSecret(line) ? "" : $" ({parserMessage.ReplaceLineEndings(" ")})";
        return $"this is not valid TOML{detail}. Write key = value, with text in \"quotes\".";
    }

    private static bool MayHoldSecret(string line) =>
        line.Contains("pass", StringComparison.OrdinalIgnoreCase)
        || line.Contains("token", StringComparison.OrdinalIgnoreCase)
        || line.Contains('@');

    [GeneratedRegex(@"^The key `(?<key>[^`]*)` is already defined at \((?<line>[0-9]+),")]
    private static partial Regex Redefinition();

    [GeneratedRegex("""^[^"'#]+""")]
    private static partial Regex BeforeTextOrComment();

    [GeneratedRegex(@"^[\s\w.-]+=\s*(?i:true|false)\s*(?=#|$)")]
    private static partial Regex BooleanValue();

    [GeneratedRegex("""^[\s\w.-]*(?i:_file|_dir|from)\s*=\s*("[^"]*"|'[^']*')""")]
    private static partial Regex PathValue();

    [GeneratedRegex(@"=\s*-?\d+,\s*\d+\s*(#|$)")]
    private static partial Regex DecimalComma();
}
