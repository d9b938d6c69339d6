using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Config;

/// <summary>
/// One table of the configuration. It remembers which keys were asked for, so that any other can be refused
/// with its line and the nearest right key. Keys match in any letter case.
/// </summary>
/// <param name="place">The path with the table's place in its list, such as <c>lamp.2</c>.</param>
internal sealed class ConfigTable(string path = "", string origin = "The configuration", string? place = null)
    : FieldReader
{
    private readonly Dictionary<string, ConfigValue> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _knownKeys = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The keys that the user wrote, for tables whose keys are the user's own words.</summary>
    public IReadOnlyCollection<string> Keys => _values.Keys;

    /// <summary>The dotted name of every key that has been asked for, here and below.</summary>
    public IEnumerable<string> KnownPaths =>
        _knownKeys.Select(PathOf).Concat(Children.SelectMany(child => child.KnownPaths));

    protected override bool TakesOneValueAsList => true;

    private IEnumerable<ConfigTable> Children =>
        _values.Values.SelectMany(value => value.Content as List<object> ?? [value.Content]).OfType<ConfigTable>();

    public string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>As <see cref="PathOf"/>, but it tells the tables of a list apart.</summary>
    public string FieldOf(string key) => place is null ? PathOf(key) : $"{place}.{key}";

    /// <summary>Unlike <see cref="Find"/>, it does not make the key a known one.</summary>
    public ConfigValue? Peek(string key) => _values.GetValueOrDefault(key);

    public ConfigValue? Find(string key)
    {
        _knownKeys.Add(key);
        return _values.GetValueOrDefault(key);
    }

    /// <summary>Trimmed. Blank text counts as absent.</summary>
    public override string? Text(string key) => base.Text(key)?.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Text exactly as written, for passwords and payloads. Empty text counts as absent.</summary>
    public string? Secret(string key) => base.Text(key) is { Length: > 0 } text ? text : null;

    /// <summary>The table <c>[key]</c>, or an empty one where the user wrote none.</summary>
    public ConfigTable Table(string key)
    {
        if (Find(key) is { Content: not ConfigTable })
        {
            throw Error(key, $"must be a table: write [{PathOf(key)}] and put its keys below.");
        }

        return OpenTable(key, origin);
    }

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
    /// <param name="alternative">Where the fault is a clash, the other field's side of it.</param>
    public InputException Error(string key, string problem, FieldFault? alternative = null) =>
        new($"{OriginOf(key)}: {PathOf(key)} {problem}", new FieldFault(FieldOf(key), problem, alternative));

    public override T Checked<T>(string key, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException refusal)
        {
            throw Error(key, $"is wrong. {refusal.Message}");
        }
    }

    /// <summary>Puts a flag's value in place of the file's.</summary>
    public void Override(string dottedPath, object content, string flag)
    {
        var keys = dottedPath.Split('.');
        var parent = OpenTables(keys[..^1], flag);
        parent._values[keys[^1]] = new ConfigValue(content, flag, Source: SettingSource.Flag);
    }

    /// <summary>Takes the place of any earlier value. Null removes the key.</summary>
    public void Replace(string key, ConfigValue? value)
    {
        if (value is null)
        {
            _values.Remove(key);
        }
        else
        {
            _values[key] = value;
        }
    }

    /// <summary>It shares no table with this one, and none of its keys has been asked for.</summary>
    public ConfigTable Copy()
    {
        var copy = new ConfigTable(path, origin, place);
        foreach (var (key, value) in _values)
        {
            copy._values[key] = value with { Content = CopyOf(value.Content) };
        }

        return copy;
    }

    /// <summary>Takes every value of another file. Tables are merged, and a list is replaced whole.</summary>
    public void Overlay(ConfigTable upper)
    {
        foreach (var (key, value) in upper._values)
        {
            if (value.Content is ConfigTable above && _values.GetValueOrDefault(key)?.Content is ConfigTable below)
            {
                below.Overlay(above);
            }
            else
            {
                _values[key] = value;
            }
        }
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

    /// <summary>Goes down through the keys, and makes each table that is not there yet.</summary>
    /// <param name="at">The origin of the tables that it makes.</param>
    public ConfigTable OpenTables(IEnumerable<string> keys, string at)
    {
        var table = this;
        foreach (var key in keys)
        {
            table = table.OpenTable(key, at);
        }

        return table;
    }

    /// <summary>Begins another <c>[[key]]</c>.</summary>
    public ConfigTable AppendTable(string key, string at)
    {
        if (_values.GetValueOrDefault(key)?.Content is not List<object> tables)
        {
            tables = [];
            Add(key, new ConfigValue(tables, at));
        }

        var table = new ConfigTable(PathOf(key), at, $"{FieldOf(key)}.{tables.Count + 1}");
        tables.Add(table);
        return table;
    }

    protected override object? ContentOf(string key) => Find(key)?.Content;

    // Where text is expected the value is not repeated, since it may be a password.
    protected override InputException Refusal(string key, object found, string expected) =>
        expected switch
        {
            ExpectedText => Error(key, "must be text in \"quotes\"."),
            ExpectedTexts => Error(key, "must be a list of text, such as [\"a\", \"b\"]."),
            ExpectedFlag => Error(key, $"is {Describe(found)}, but must be true or false, without quotes."),
            _ => Error(key, $"is {Describe(found)}, but must be {expected}."),
        };

    private static object CopyOf(object content) =>
        content switch
        {
            ConfigTable table => table.Copy(),
            List<object> items => items.ConvertAll(CopyOf),
            _ => content,
        };

    private static string Describe(object content) =>
        content switch
        {
            string text => $"the text {Names.Quote(text)}",
            bool flag => flag ? "true" : "false",
            double number => number.ToString(),
            ConfigTable => "a table",
            _ => "a list",
        };

    private ConfigTable OpenTable(string key, string at)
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

    private void RejectUnknownKeys(IReadOnlyList<string> allPaths)
    {
        if (_values.Keys.FirstOrDefault(key => !_knownKeys.Contains(key)) is { } unknown)
        {
            // A right key under the wrong heading is as common as a misspelt one.
            var elsewhere = allPaths.FirstOrDefault(known =>
                known.Split('.')[^1].Equals(unknown, StringComparison.OrdinalIgnoreCase)
            );
            var meant = elsewhere ?? (Names.Intended(unknown, _knownKeys) is { } key ? PathOf(key) : null);
            var hint = meant is null
                ? $"The settings here are: {string.Join(", ", _knownKeys.Order())}."
                : $"Did you mean '{meant}'?";
            throw new InputException(
                $"{OriginOf(unknown)}: {Names.Quote(PathOf(unknown))} is not a setting. {hint}",
                new FieldFault(FieldOf(unknown), $"is not a setting. {hint}")
            );
        }

        foreach (var child in Children)
        {
            child.RejectUnknownKeys(allPaths);
        }
    }
}
