using EdgeEmo.Core;

namespace EdgeEmo.Storage.Trials;

/// <summary>The headings of a trial table, however they were typed.</summary>
internal sealed class TrialHeader
{
    public const string File = "file";
    public const string Label = "label";
    public const string Valence = "valence";
    public const string Arousal = "arousal";
    public const string Subject = "subject";
    public const string Session = "session";
    public const string Round = "round";
    public const string Start = "start_s";
    public const string End = "end_s";

    private static readonly string[] Known = [File, Label, Valence, Arousal, Subject, Session, Round, Start, End];
    private static readonly string[] TimeWords = ["start", "end", "onset", "stop", "begin", "duration"];

    private readonly string[] _headings;

    public TrialHeader(string[] cells) => _headings = [.. cells.Select(Recognise)];

    public IReadOnlyList<string> Headings => _headings;

    /// <summary>What keeps these headings from being a trial table's, or null.</summary>
    public string? Fault
    {
        get
        {
            if (!Has(File))
            {
                return $"there is no '{File}' column";
            }

            if (Has(Valence) != Has(Arousal))
            {
                return $"there is no '{(Has(Valence) ? Arousal : Valence)}' column, and a rating needs both scales";
            }

            if (!Has(Label) && !Has(Valence))
            {
                return $"there is no '{Label}' column, nor '{Valence}' and '{Arousal}'";
            }

            var repeated = Known.FirstOrDefault(known => _headings.Count(heading => heading == known) > 1);
            return repeated is null ? null : $"the column '{repeated}' appears twice";
        }
    }

    /// <summary>
    /// A heading that may have been meant as the trials' start or end, which would otherwise be passed over in silence.
    /// </summary>
    public string? StrayTimeHeading =>
        Has(Start) && Has(End) ? null : _headings.Except(Known).FirstOrDefault(LooksLikeTime);

    public bool Has(string heading) => IndexOf(heading) >= 0;

    public int IndexOf(string heading) => Array.IndexOf(_headings, heading);

    public override string ToString() => Names.Quote(string.Join(", ", _headings));

    private static string Recognise(string cell) =>
        Known.FirstOrDefault(known => Letters(known) == Letters(cell)) ?? Names.Normalize(cell);

    private static bool LooksLikeTime(string heading) =>
        TimeWords.Any(word => Letters(heading).StartsWith(word, StringComparison.Ordinal));

    // "Start (s)" and "start_s" are one heading.
    private static string Letters(string heading) =>
        string.Concat(Names.Normalize(heading).Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
