using EdgeEmo.Core;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Cli;

/// <summary>Whose trials go into a profile, as a study's table holds everybody's.</summary>
internal static class SubjectChoice
{
    private const int MostShown = 10;

    /// <param name="subject">Null takes every row, with a warning if they are not all one person's.</param>
    public static IReadOnlyList<TrialRow> Rows(IReadOnlyList<TrialRow> rows, string? subject, Action<string> warn)
    {
        if (subject is null)
        {
            if (rows.DistinctBy(row => row.Subject).Count() > 1)
            {
                warn(
                    $"The table holds several subjects ({List(rows)}), and all their trials go into one profile. "
                        + "For one person's own, give --subject NAME."
                );
            }

            return rows;
        }

        var name = Names.Normalize(subject).Trim();
        var own = rows.Where(row => name.Equals(row.Subject, StringComparison.OrdinalIgnoreCase)).ToList();
        if (own.Count == 0)
        {
            var advice = rows.Any(row => row.Subject is not null)
                ? $"Its subjects are {List(rows)}."
                : "It names no subject: leave the flag out.";
            throw new InputException($"--subject {Names.Quote(subject)} has no trial in {rows[0].Table}. {advice}");
        }

        if (own.Find(row => row.WrittenSubject != row.Subject) is { WrittenSubject: { } other, Subject: { } first })
        {
            warn(
                $"The subjects {Names.Quote(first)} and {Names.Quote(other)} differ only in case, and are taken for "
                    + "one person. If they are two, rename one in the table and train again."
            );
        }

        return own;
    }

    private static string List(IReadOnlyList<TrialRow> rows)
    {
        var subjects = rows.Select(row => row.Subject).Distinct().ToList();
        var shown = subjects.Take(MostShown).Select(name => name is null ? "rows with no subject" : Names.Quote(name));
        var more = subjects.Count > MostShown ? $" and {subjects.Count - MostShown} more" : "";
        return string.Join(", ", shown) + more;
    }
}
