using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Trials;

/// <summary>Turns the row that a table stands on into a <see cref="TrialRow"/>.</summary>
internal sealed class TrialRowReader(string path, DelimitedReader table, TrialHeader header)
{
    private const double MaxSeconds = 1e9;

    /// <summary>What R, pandas, BIDS and spreadsheets write for no value.</summary>
    private static readonly HashSet<string> NoValue = new(
        ["", "-", "na", "n/a", "#n/a", "nan", "null"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
    private readonly Dictionary<string, string> _recordings = [];
    private readonly HashSet<string>[] _spellings =
    [
        .. header.Headings.Select(_ => new HashSet<string>(StringComparer.OrdinalIgnoreCase)),
    ];

    public TrialRow Read()
    {
        try
        {
            return ReadCells();
        }
        catch (InputException fault)
        {
            throw TrialRow.Fault(path, table.Line, fault.Message, fault);
        }
    }

    private TrialRow ReadCells()
    {
        if (table.Count > header.Headings.Count)
        {
            throw new InputException(
                $"there are {table.Count} cells under {header.Headings.Count} headings. Add the heading, or put a cell that holds a comma in quotes."
            );
        }

        var label = Text(TrialHeader.Label) is { } word ? Names.CheckLabel(word) : null;
        var rating = (Scale(TrialHeader.Valence), Scale(TrialHeader.Arousal)) switch
        {
            ({ } valence, { } arousal) => new Rating(valence, arousal),
            (null, null) => label is null
                ? throw new InputException("there is neither a label nor a rating. Give one, or remove the row.")
                : (Rating?)null,
            (null, _) => throw new InputException("there is an arousal but no valence. Give both or neither."),
            _ => throw new InputException("there is a valence but no arousal. Give both or neither."),
        };
        var (start, end) = (Seconds(TrialHeader.Start) ?? 0, Seconds(TrialHeader.End));
        if (end - start < 1 - TrialLoader.SlackSeconds)
        {
            throw new InputException(
                $"{TrialHeader.End} is {end} and {TrialHeader.Start} is {start}. A trial must end at least 1 s after it starts."
            );
        }

        return new TrialRow(table.Line, Recording(), label, rating)
        {
            Table = path,

            // "NA" may be someone's initials.
            Subject =
                header.IndexOf(TrialHeader.Subject) is >= 0 and var column && Spelt(column) is { Length: > 0 } subject
                    ? subject
                    : null,
            Round = Text(TrialHeader.Round),
            StartSeconds = start,
            EndSeconds = end,
            Columns = header
                .Headings.Index()
                .Where(column => column.Item.Length > 0)
                .DistinctBy(column => column.Item, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(column => column.Item, column => Spelt(column.Index), StringComparer.OrdinalIgnoreCase),
        };
    }

    private string Recording()
    {
        var written = table.Text(header.IndexOf(TrialHeader.File));
        return _recordings.TryGetValue(written, out var known)
            ? known
            : _recordings[written] = TrialPath.Resolve(_folder, written);
    }

    // "S01" and "s01" are one person.
    private string Spelt(int column)
    {
        var text = table.Text(column);
        _spellings[column].Add(text);
        return _spellings[column].TryGetValue(text, out var first) ? first : text;
    }

    private string? Text(string heading) =>
        header.Has(heading) && Spelt(header.IndexOf(heading)) is var text && !NoValue.Contains(text) ? text : null;

    private double? Scale(string heading) =>
        Number(heading, Rating.Lowest, Rating.Highest, "Give a rating from 1 to 9.");

    private double? Seconds(string heading) =>
        Number(heading, 0, MaxSeconds, "Give the seconds from the recording's start, such as 12.5.");

    private double? Number(string heading, double lowest, double highest, string advice) =>
        Text(heading) is not { } text ? null
        : table.TryNumber(header.IndexOf(heading), out var value) && value >= lowest && value <= highest ? value
        : throw new InputException($"{heading} is {Names.Quote(text)}. {advice}");
}
