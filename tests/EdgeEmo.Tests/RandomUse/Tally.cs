using System.Collections.Concurrent;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>What the stories came to, such as how often each action was carried out and not refused.</summary>
internal sealed class Tally
{
    private readonly ConcurrentDictionary<string, int> _counts = new();

    public int this[string what] => _counts.GetValueOrDefault(what);

    public void Add(string what, int count = 1) => _counts.AddOrUpdate(what, count, (_, sum) => sum + count);

    public override string ToString() =>
        string.Join(", ", _counts.OrderBy(entry => entry.Key).Select(entry => $"{entry.Key}: {entry.Value}"));
}
