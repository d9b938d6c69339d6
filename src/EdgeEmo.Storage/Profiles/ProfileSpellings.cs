namespace EdgeEmo.Storage.Profiles;

/// <summary>
/// Names have one spelling, but a profile's file keeps the spelling that it was stored or copied with. This gives each
/// for the other.
/// </summary>
internal sealed class ProfileSpellings
{
    private readonly Dictionary<string, string> _storedByName = [];

    /// <param name="stored">The names of the files, without their extension.</param>
    public ProfileSpellings(IEnumerable<string> stored)
    {
        // Two files may have one name. Both stay within reach: the oddly spelt one as NAME-2.
        foreach (var spelling in stored.OrderBy(spelling => Core.Names.Normalize(spelling) != spelling))
        {
            var normal = Core.Names.Normalize(spelling);
            var name = normal;
            for (var number = 2; _storedByName.ContainsKey(name); number++)
            {
                name = $"{normal}-{number}";
            }

            _storedByName[name] = spelling;
        }
    }

    public IReadOnlyList<string> Names => [.. _storedByName.Keys.Order(StringComparer.Ordinal)];

    public string StoredAs(string name) => _storedByName.GetValueOrDefault(name, name);

    public string NameOf(string stored) =>
        _storedByName.FirstOrDefault(pair => pair.Value == stored).Key ?? Core.Names.Normalize(stored);
}
