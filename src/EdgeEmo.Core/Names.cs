using System.Globalization;
using System.Text;

namespace EdgeEmo.Core;

/// <summary>Rules for the names of labels, profiles and devices, which end up in topics and paths.</summary>
public static class Names
{
    /// <summary>
    /// The one spelling of text that can be typed in several: accents are composed with their letters (Unicode's NFC),
    /// full-width letters and half-width kana get their usual width, and invisible marks are left out.
    /// </summary>
    public static string Normalize(string text) => Spelling.Normalize(text);

    /// <summary>
    /// Returns the name, trimmed and in the spelling of <see cref="Normalize"/>, or refuses it.
    /// <paramref name="kind"/> is what the message calls it.
    /// </summary>
    public static string Check(string name, string kind) => CheckAsWritten(Normalize(name), kind);

    /// <summary>Like <see cref="Check"/>, for a name that other programs match letter by letter.</summary>
    public static string CheckAsWritten(string name, string kind)
    {
        name = name.Trim();
        var runes = name.EnumerateRunes();
        if (runes.Count() is 0 or > Limits.NameLength || !runes.All(IsAllowed))
        {
            throw new InputException(
                $"{kind} {Quote(name)} is not a valid name: use 1 to {Limits.NameLength} letters, digits, '-' and '_'."
            );
        }

        return name;
    }

    /// <summary>Like <see cref="Check"/>, in lower case, so that "Calm" and "calm" are one class.</summary>
    public static string CheckLabel(string label)
    {
        // Some letters have a composed form only in lower case.
        var word = Normalize(Check(label, "The label").ToLowerInvariant());
        if (word is "unknown" or "null" or "na" or "nan" or "-")
        {
            throw new InputException(
                $"The label {Quote(label)} stands for no emotion in topics and tables. Choose another word."
            );
        }

        return word;
    }

    /// <summary>Users' text made fit for one line of a message.</summary>
    public static string Quote(string text)
    {
        const int ShownLength = 80;
        var runes = text.EnumerateRunes().Take(ShownLength + 1).ToArray();
        var shown = string.Concat(runes.Take(ShownLength).Select(rune => Rune.IsControl(rune) ? "?" : rune.ToString()));
        return runes.Length > ShownLength ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>The choice with the fewest edits from a misspelt name.</summary>
    public static string Nearest(string name, IEnumerable<string> choices)
    {
        var wanted = name[..Math.Min(name.Length, Limits.NameLength)].ToLowerInvariant();
        return choices.MinBy(choice => EditDistance(wanted, choice.ToLowerInvariant())) ?? "";
    }

    /// <summary>
    /// The choice that a name is a slip of the keys for, or null. A word with another meaning gets no suggestion:
    /// "rename" must not lead to "delete".
    /// </summary>
    public static string? Intended(string name, IEnumerable<string> choices)
    {
        const int ShortestStart = 3;
        var typed = Normalize(name[..Math.Min(name.Length, Limits.NameLength)]).ToLowerInvariant().TrimStart('-');
        bool IsNear(string choice)
        {
            var word = choice.ToLowerInvariant().TrimStart('-');
            var (shorter, longer) = typed.Length < word.Length ? (typed, word) : (word, typed);
            var slips = Math.Min(longer.Length / 2, Math.Max(2, longer.Length / 3));
            var isStart = shorter.Length >= ShortestStart && longer.StartsWith(shorter, StringComparison.Ordinal);
            var isOpposite = typed == $"un{word}";
            var hasLettersSwapped = typed.Order().SequenceEqual(word.Order());
            return !isOpposite && (isStart || hasLettersSwapped || EditDistance(typed, word) <= slips);
        }

        var near = choices.Where(IsNear).ToList();
        return near.Count > 0 ? Nearest(name, near) : null;
    }

    /// <summary>" Did you mean 'x'?" with the choice that was <see cref="Intended"/>, or else nothing.</summary>
    public static string Suggestion(string name, IEnumerable<string> choices) =>
        Intended(name, choices) is { } choice ? $" Did you mean {Quote(choice)}?" : "";

    // Many scripts write their vowels as combining marks.
    private static bool IsAllowed(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || rune.Value is '-' or '_'
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    /// <summary>Levenshtein's distance, keeping one row of its table.</summary>
    private static int EditDistance(string from, string to)
    {
        var costs = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = costs[0];
            costs[0]++;
            for (var i = 1; i <= to.Length; i++)
            {
                var replace = diagonal + (letter == to[i - 1] ? 0 : 1);
                diagonal = costs[i];
                costs[i] = Math.Min(replace, Math.Min(costs[i], costs[i - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
