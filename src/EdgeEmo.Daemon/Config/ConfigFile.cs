using EdgeEmo.Core;
using EdgeEmo.Storage.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EdgeEmo.Daemon.Config;

/// <summary>Turns TOML into tables whose values remember their line.</summary>
internal sealed class ConfigFile
{
    private const int MaxBytes = 1024 * 1024;

    private readonly string _name;
    private readonly string? _folder;

    private ConfigFile(string path, bool mayNamePaths)
    {
        _name = path;
        _folder = mayNamePaths ? Path.GetDirectoryName(Path.GetFullPath(path)) : null;
    }

    /// <summary>The file under its <see cref="DropIns"/>. No path gives an empty table, and so the defaults.</summary>
    public static ConfigTable Load(string? path)
    {
        if (path is null)
        {
            return new ConfigTable();
        }

        var config = LoadAlone(path);
        foreach (var name in DropIns.NamesBeside(path))
        {
            config.Overlay(LoadAlone(Path.Combine(DropIns.FolderOf(path), name)));
        }

        return config;
    }

    public static ConfigTable LoadAlone(string path) => Parse(TextFile.ReadAll(path, MaxBytes), path);

    public static ConfigTable Parse(string text, string path = "config.toml", bool mayNamePaths = true) =>
        new ConfigFile(path, mayNamePaths).Read(text);

    /// <summary>The parts of a dotted key such as <c>mqtt."broker"</c>.</summary>
    private static string[] KeysOf(KeySyntax key)
    {
        var parts = key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key);
        return [.. parts.Select(part => TextOf(part!).Trim())];
    }

    private static string TextOf(BareKeyOrStringValueSyntax key) =>
        key is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)key).Value!;

    private ConfigTable Read(string text)
    {
        var document = ParseSyntax(text);
        var root = new ConfigTable();
        AddAll(root, document.KeyValues);
        foreach (var header in document.Tables)
        {
            var keys = KeysOf(header.Name!);
            var origin = OriginOf(header);
            var table =
                header is TableArraySyntax
                    ? root.OpenTables(keys[..^1], origin).AppendTable(keys[^1], origin)
                    : root.OpenTables(keys, origin);
            AddAll(table, header.Items);
        }

        return root;
    }

    private DocumentSyntax ParseSyntax(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n').Select(TomlSlips.Mend).ToArray();
        var document = SyntaxParser.Parse(string.Join('\n', lines), _name, validate: true);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            var index = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw new InputException($"{_name}, line {index + 1}: {TomlSlips.Explain(lines[index], error.Message)}");
        }

        return document;
    }

    private void AddAll(ConfigTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var keys = KeysOf(pair.Key!);
            var parent = table.OpenTables(keys[..^1], OriginOf(pair));
            var content = Convert(pair.Value!, parent.PathOf(keys[^1]));
            parent.Add(keys[^1], new ConfigValue(content, OriginOf(pair), _folder));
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

    private string OriginOf(SyntaxNode node) => $"{_name}, line {node.Span.Start.Line + 1}";
}
