using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EdgeEmo.Daemon.Config;

/// <summary>Turns TOML into tables whose values remember their line.</summary>
internal sealed partial class ConfigFile
{
    private const int MaxBytes = 1024 * 1024;

    private readonly string _name;
    private readonly string _folder;

    private ConfigFile(string path)
    {
        _name = path;
        _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
    }

    /// <summary>No path gives an empty table, and so the defaults.</summary>
    public static ConfigTable Load(string? path) =>
        path is null ? new ConfigTable() : Parse(TextFile.ReadAll(path, MaxBytes), path);

    public static ConfigTable Parse(string text, string path = "config.toml") => new ConfigFile(path).Read(text);

    private ConfigTable Read(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n').Select(Tidy).ToArray();
        var document = SyntaxParser.Parse(string.Join('\n', lines), _name, validate: true);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            var index = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw new InputException($"{_name}, line {index + 1}: {Explain(lines[index], error.Message)}");
        }

        var root = new ConfigTable();
        AddAll(root, document.KeyValues);
        foreach (var header in document.Tables)
        {
            var keys = KeysOf(header.Name!);
            var parent = Descend(root, keys[..^1], header);
            var table =
                header is TableArraySyntax
                    ? parent.AppendTable(keys[^1], OriginOf(header))
                    : parent.OpenTable(keys[^1], OriginOf(header));
            AddAll(table, header.Items);
        }

        return root;
    }

    /// <summary>Mends what TOML forbids but people write with only one possible meaning.</summary>
    private static string Tidy(string line)
    {
        line = NoBreakSpaceOutsideText().Replace(line, match => match.Value.Replace('\u00A0', ' '));
        line = BooleanValue().Replace(line, match => match.Value.ToLowerInvariant());
        return PathValue().Replace(line, match => match.Value.Replace(@"\\", "/").Replace('\\', '/'));
    }

    private static string Explain(string line, string parserMessage)
    {
        if (line.AsSpan().ContainsAny("“”„‘’"))
        {
            return "it has curly quotes. Use straight ones: \"like this\".";
        }

        if (DecimalComma().IsMatch(line))
        {
            return "a number has a comma. Write decimals with a point, and lists in [brackets].";
        }

        // The parser quotes what it found, which must not put a secret in the journal.
        var isSecret =
            line.Contains("password", StringComparison.OrdinalIgnoreCase)
            || line.Contains('@')
            || line.Contains("token", StringComparison.OrdinalIgnoreCase);
        var detail = isSecret ? "" : $" ({parserMessage.ReplaceLineEndings(" ")})";
        return $"this is not valid TOML{detail}. Write key = value, with text in \"quotes\".";
    }

    private void AddAll(ConfigTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var keys = KeysOf(pair.Key!);
            var parent = Descend(table, keys[..^1], pair);
            parent.Add(
                keys[^1],
                new ConfigValue(Convert(pair.Value!, parent.PathOf(keys[^1])), OriginOf(pair), _folder)
            );
        }
    }

    private object Convert(ValueSyntax syntax, string path)
    {
        switch (syntax)
        {
            case InlineTableSyntax inline:
                var table = new ConfigTable(path, OriginOf(inline));
                AddAll(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            case ArraySyntax array:
                return array.Items.Select(item => Convert(item.Value!, path)).ToList();
            case StringValueSyntax text:
                return text.Value ?? "";
            case IntegerValueSyntax integer:
                return (double)integer.Value;
            case FloatValueSyntax number:
                return number.Value;
            case BooleanValueSyntax flag:
                return flag.Value;
            default:
                return syntax.ToString().Trim();
        }
    }

    private ConfigTable Descend(ConfigTable table, string[] keys, SyntaxNode at) =>
        keys.Aggregate(table, (parent, key) => parent.OpenTable(key, OriginOf(at)));

    private string OriginOf(SyntaxNode node) => $"{_name}, line {node.Span.Start.Line + 1}";

    private static string[] KeysOf(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(part =>
                    (part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)part!).Value)!.Trim()
                ),
        ];

    [GeneratedRegex("""^[^"'#]+""")]
    private static partial Regex NoBreakSpaceOutsideText();

    [GeneratedRegex(@"^[\s\w.-]+=\s*(?i:true|false)\s*(?=#|$)")]
    private static partial Regex BooleanValue();

    [GeneratedRegex("""^[\s\w.-]*(?i:_file|_dir|from)\s*=\s*("[^"]*"|'[^']*')""")]
    private static partial Regex PathValue();

    [GeneratedRegex(@"=\s*-?\d+,\s*\d+\s*(#|$)")]
    private static partial Regex DecimalComma();
}
