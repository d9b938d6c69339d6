using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>
/// Each subject's label, such as <c>sub-p1</c>. BIDS allows only ASCII letters and digits, and two labels must differ
/// in more than case, so a later subject whose label is taken gets a number.
/// </summary>
internal sealed class BidsLabels
{
    private const string Prefix = "sub-";
    private const string Nobody = "unknown";

    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Why a label is not simply the name; null where it is. It never names another subject.</summary>
    public static string? WarningOf(string? name, string label)
    {
        if (name is null)
        {
            return $"The recordings that name no subject are {label} in BIDS. They may be of several people.";
        }

        if (label == Prefix + Unprefixed(name))
        {
            return null;
        }

        var plain = Plain(name);
        var cause =
            plain.Length > 0 && label != Prefix + plain
                ? "because BIDS would spell another subject's name alike"
                : "which allows only a-z, A-Z and 0-9";
        return $"The subject {Names.Quote(name)} is {label} in BIDS, {cause}. participants.tsv has both.";
    }

    /// <summary>Call it for every subject of the study, in the order of their first recordings.</summary>
    public string Next(string? name)
    {
        var plain = Plain(name ?? Nobody);
        var label = Prefix + plain;
        for (var number = 1; label == Prefix || !_taken.Add(label); number++)
        {
            label = $"{Prefix}{plain}{number:00}";
        }

        return label;
    }

    private static string Unprefixed(string name) =>
        name.StartsWith(Prefix, StringComparison.Ordinal) ? name[Prefix.Length..] : name;

    private static string Plain(string name) =>
        string.Concat(Unprefixed(name).Where(char.IsAsciiLetterOrDigit).Take(Limits.NameLength));
}
