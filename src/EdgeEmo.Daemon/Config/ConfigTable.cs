using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Config;

/// <summary>
/// One table of the configuration. It remembers which keys were asked for, so that any other can be refused
/// with its line and the nearest right key. Keys match in any letter case.
/// </summary>
internal sealed class ConfigTable(string path = "", string origin = "The configuration")
{
    private readonly Dictionary<string, ConfigValue> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _knownKeys = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The keys that the user wrote, for tables whose keys are the user's own words.</summary>
    public IReadOnlyCollection<string> Keys => _values.Keys;

    /// <summary>The dotted name of every key that has been asked for, here and below.</summary>
    public IEnumerable<string> KnownPaths =>
        _knownKeys.Select(PathOf).Concat(Children.SelectMany(child => child.KnownPaths));

    private IEnumerable<ConfigTable> Children =>
        _values.Values.SelectMany(value => value.Content as List<object> ?? [value.Content]).OfType<ConfigTable>();

    public string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    public ConfigValue? Find(string key)
    {
        _knownKeys.Add(key);
        return _values.GetValueOrDefault(key);
    }

    /// <summary>The table <c>[key]</c>; an empty one where the user wrote none.</summary>
    public ConfigTable Table(string key) =>
        Find(key) is { Content: not ConfigTable }
            ? throw Error(key, $"must be a table: write [{PathOf(key)}] and put its keys below.")
            : OpenTable(key, origin);

    /// <summary>Each <c>[[key]]</c>, in order.</summary>
    public IReadOnlyList<ConfigTable> Tables(string key) =>
        Find(key)?.Content switch
        {
            null => [],
            ConfigTable single => [single],
            List<object> items when items.All(item => item is ConfigTable) => [.. items.Cast<ConfigTable>()],
            _ => throw Error(key, $"must be a list of tables: write [[{PathOf(key)}]] above each."),
        };

    /// <summary>The key's line, or the table's own where the key is absent.</summary>
    public string OriginOf(string key) => _values.GetValueOrDefault(key)?.Origin ?? origin;

    /// <summary>An error that reads "config.toml, line 7: mqtt.broker <paramref name="problem"/>".</summary>
    public InputException Error(string key, string problem) => new($"{OriginOf(key)}: {PathOf(key)} {problem}");

    /// <summary>Puts a flag's value in place of the file's.</summary>
    public void Override(string dottedPath, object content, string flag)
    {
        var keys = dottedPath.Split('.');
        keys[..^1].Aggregate(this, (parent, key) => parent.OpenTable(key, flag))._values[keys[^1]] = new ConfigValue(
            content,
            flag
        );
    }

    /// <summary>Call once everything has been read.</summary>
    public void RejectUnknownKeys() => RejectUnknownKeys([.. KnownPaths]);

    public void Add(string key, ConfigValue value)
    {
        if (!_values.TryAdd(key, value))
        {
            throw new InputException($"{value.Origin}: {PathOf(key)} is set twice ({OriginOf(key)}). Remove one.");
        }
    }

    public ConfigTable OpenTable(string key, string at)
    {
        switch (_values.GetValueOrDefault(key)?.Content)
        {
            case ConfigTable existing:
                return existing;
            case List<object> and [.., ConfigTable last]:
                return last;
            default:
                var table = new ConfigTable(PathOf(key), at);
                Add(key, new ConfigValue(table, at));
                return table;
        }
    }

    public ConfigTable AppendTable(string key, string at)
    {
        if (_values.GetValueOrDefault(key)?.Content is not List<object> tables)
        {
            Add(key, new ConfigValue(tables = [], at));
        }

        var table = new ConfigTable(PathOf(key), at);
        tables.Add(table);
        return table;
    }

    private void RejectUnknownKeys(IReadOnlyList<string> allPaths)
    {
        if (_values.Keys.FirstOrDefault(key => !_knownKeys.Contains(key)) is { } unknown)
        {
            // A right key under the wrong heading is as common as a misspelt one.
            var elsewhere = allPaths.FirstOrDefault(known =>
                known.Split('.')[^1].Equals(unknown, StringComparison.OrdinalIgnoreCase)
            );
            var nearest = elsewhere ?? PathOf(Names.Nearest(unknown, _knownKeys));
            throw new InputException(
                $"{OriginOf(unknown)}: {Names.Quote(PathOf(unknown))} is not a setting. Did you mean '{nearest}'?"
            );
        }

        foreach (var child in Children)
        {
            child.RejectUnknownKeys(allPaths);
        }
    }
}
