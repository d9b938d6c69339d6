namespace EdgeEmo.Core.Classifiers;

internal static class Thinning
{
    /// <summary>At most <paramref name="most"/> of the items, evenly spaced and in order.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        var count = Math.Min(items.Count, most);
        return [.. Enumerable.Range(0, count).Select(i => items[(int)((long)i * items.Count / count)])];
    }
}
