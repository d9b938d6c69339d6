using System.Text.RegularExpressions;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>
/// Loggers for Emotiv's Cortex service print each sample's markers as a list of objects, in Python's or JSON's way and
/// often without quotes around it: <c>[{'label': 'go', 'value': 3}]</c>.
/// </summary>
internal static partial class CortexMarkers
{
    /// <summary>Whether the row's cells from this one on are one such list.</summary>
    public static bool EndRow(DelimitedReader table, int column) =>
        table[column] is ['[', '{', ..] && table[table.Count - 1] is [.., '}', ']'];

    /// <summary>Each marker's label and value; the cell as it is if it holds none.</summary>
    public static IEnumerable<string> Texts(string list)
    {
        static string TextOf(Match entry)
        {
            var members = Member().Matches(entry.Value).OrderBy(member => member.Groups["name"].Value);
            return string.Join(' ', members.Select(member => member.Groups["text"].Value.Trim()).Distinct()).Trim();
        }

        return Entry().Matches(list).Select(TextOf).Where(text => text.Length > 0).DefaultIfEmpty(list);
    }

    [GeneratedRegex(@"\{[^{}]*\}")]
    private static partial Regex Entry();

    [GeneratedRegex("""\b(?<name>label|value)['"]?\s*:\s*('(?<text>[^']*)'|"(?<text>[^"]*)"|(?<text>[^,}]*))""")]
    private static partial Regex Member();
}
