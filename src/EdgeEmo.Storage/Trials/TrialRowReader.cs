using System.Collections.ObjectModel;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Files;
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

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(FileLookup.InAnySpelling(path)))!;
    private readonly Dictionary<string, string> _recordings = [];
    private readonly HashSet<string>[] _spellings =
    [
        .. header.Headings.Select(_ => new HashSet<string>(StringComparer.OrdinalIgnoreCase)),
    ];

    /// <summary>False leaves <see cref="TrialRow.Columns"/> empty, which is most of a row's memory.</summary>
    public bool KeepsColumns { get; init; } = true;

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
                $"there are {table.Count} cells under {header.Headings.Count} headings. "
                    + "Add the heading, or put a cell that holds a comma in quotes."
            );
        }

        var label = Text(TrialHeader.Label) is { } word ? Names.CheckLabel(word) : null;
        var rating = ReadRating();
        if (label is null && rating is null)
        {
            throw new InputException("there is neither a label nor a rating. Give one, or remove the row.");
        }

        var start = Seconds(TrialHeader.Start) ?? 0;
        var end = Seconds(TrialHeader.End);
        if (end - start < 1 - TrialLoader.SlackSeconds)
        {
            throw new InputException(
                $"{TrialHeader.End} is {end} and {TrialHeader.Start} is {start}. "
                    + "A trial must end at least 1 s after it starts."
            );
        }

        return new TrialRow(table.Line, Recording(), label, rating)
        {
            Table = path,
            Subject = ReadSubject(),
            WrittenSubject = ReadWrittenSubject(),
            Session = Text(TrialHeader.Session),
            Round = Text(TrialHeader.Round),
            StartSeconds = start,
            EndSeconds = end,
            Columns = KeepsColumns ? ReadColumns() : ReadOnlyDictionary<string, string>.Empty,
        };
    }

    private Rating? ReadRating() =>
        (Scale(TrialHeader.Valence), Scale(TrialHeader.Arousal)) switch
        {
            ({ } valence, { } arousal) => new Rating(valence, arousal),
            (null, null) => null,
            (null, _) => throw new InputException("there is an arousal but no valence. Give both or neither."),
            _ => throw new InputException("there is a valence but no arousal. Give both or neither."),
        };

    // Only an empty cell is no subject: "NA" may be someone's initials.
    private string? ReadSubject()
    {
        var subject = Cell(TrialHeader.Subject);
        return subject.Length > 0 ? subject : null;
    }

    private string? ReadWrittenSubject()
    {
        var first = ReadSubject();
        var written = Names.Normalize(table.Text(header.IndexOf(TrialHeader.Subject))).Trim();
        return first is null || first == written ? first : written;
    }

    private Dictionary<string, string> ReadColumns()
    {
        var cells = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (column, heading) in header.Headings.Index())
        {
            if (heading.Length > 0)
            {
                cells.TryAdd(heading, AsFirstSpelt(column));
            }
        }

        return cells;
    }

    private string Recording()
    {
        var written = table.Text(header.IndexOf(TrialHeader.File));
        if (!_recordings.TryGetValue(written, out var resolved))
        {
            resolved = TrialPath.Resolve(_folder, written);
            _recordings[written] = resolved;
        }

        return resolved;
    }

    // "S01", "s01" and "Ｓ０１" are one person.
    private string AsFirstSpelt(int column)
    {
        var text = Names.Normalize(table.Text(column)).Trim();
        _spellings[column].Add(text);
        return _spellings[column].TryGetValue(text, out var first) ? first : text;
    }

    private string Cell(string heading) => header.Has(heading) ? AsFirstSpelt(header.IndexOf(heading)) : "";

    private string? Text(string heading)
    {
        var text = Cell(heading);
        return NoValue.Contains(text) ? null : text;
    }

    private double? Scale(string heading) =>
        Number(heading, Rating.Lowest, Rating.Highest, "Give a rating from 1 to 9.");

    private double? Seconds(string heading) =>
        Number(heading, 0, MaxSeconds, "Give the seconds from the recording's start, such as 12.5.");

    private double? Number(string heading, double lowest, double highest, string advice)
    {
        if (Text(heading) is not { } text)
        {
            return null;
        }

        if (!table.TryNumber(header.IndexOf(heading), out var value) || value < lowest || value > highest)
        {
            throw new InputException($"{heading} is {Names.Quote(text)}. {advice}");
        }

        return value;
    }
}
