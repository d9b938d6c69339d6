using System.Globalization;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>The table beside a recording that has a row for every question asked in it.</summary>
public static class StudyQuestions
{
    public const string Extension = ".questions.csv";

    private const string Headings = "id,subject,start_s,asked_s,outcome,cause,delay_s,reminded,label,valence,arousal";

    private static readonly string[] NeededHeadings = ["id", "start_s", "asked_s", "outcome"];

    /// <summary>Replaces the table. A recording that has been deleted gets none.</summary>
    public static void Write(StudyFolder study, string recording, IEnumerable<StudyQuestion> questions)
    {
        if (study.Has(recording))
        {
            var lines = questions.Select(LineOf).Prepend(Headings);
            study.Files.ReplaceText(study.PathOf(recording + Extension), $"{string.Join('\n', lines)}\n");
        }
    }

    /// <summary>The questions of a recording in the study, in the order of asking.</summary>
    public static IReadOnlyList<StudyQuestion> Read(StudyFolder study, string recording) =>
        ReadBeside(study.PathOf(recording + StudyFolder.EegExtension));

    /// <summary>None where the EDF file has no table beside it. A damaged table is an error.</summary>
    public static IReadOnlyList<StudyQuestion> ReadBeside(string eegPath)
    {
        var path = Path.ChangeExtension(eegPath, Extension);
        if (!File.Exists(path))
        {
            return [];
        }

        using var table = DelimitedReader.OpenAtHeader(path, cells => !NeededHeadings.Except(Plain(cells)).Any())
            ?? throw new InputException(
                $"{path} is not a table of questions, which has the columns {string.Join(", ", NeededHeadings)}. "
                    + "Mend it or move it away."
            );
        var row = new Row(path, table, Plain(table.Cells()));
        var questions = new List<StudyQuestion>();
        while (table.Read())
        {
            questions.Add(row.ToQuestion());
        }

        return questions;
    }

    /// <summary>An outcome or a cause as tables spell it.</summary>
    internal static string? WordOf<T>(T? value)
        where T : struct, Enum => value?.ToString().ToLowerInvariant();

    private static string[] Plain(string[] headings) => Array.ConvertAll(headings, text => text.ToLowerInvariant());

    private static string LineOf(StudyQuestion question)
    {
        object?[] cells =
        [
            question.Id,
            CsvCell.Escape(question.Subject),
            question.StartSeconds,
            question.AskedSeconds,
            WordOf<QuestionOutcome>(question.Outcome),
            WordOf(question.Cause),
            question.DelaySeconds,
            question.WasReminded ? 1 : 0,
            CsvCell.Escape(question.Label),
            question.Rating?.Valence,
            question.Rating?.Arousal,
        ];
        return string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));
    }

    /// <summary>Whichever row the table stands on.</summary>
    private sealed class Row(string path, DelimitedReader table, string[] headings)
    {
        public StudyQuestion ToQuestion() =>
            new(
                Count("id"),
                Text("subject"),
                Count("start_s"),
                Count("asked_s"),
                Word<QuestionOutcome>("outcome") ?? throw Fault("outcome", "an outcome")
            )
            {
                Cause = Word<WithdrawalCause>("cause"),
                DelaySeconds = Number("delay_s"),
                WasReminded = Number("reminded") > 0,
                Label = Text("label"),
                Rating = (Number("valence"), Number("arousal")) is ({ } valence, { } arousal)
                    ? new Rating(valence, arousal)
                    : null,
            };

        private string? Text(string heading) =>
            table.Text(Array.IndexOf(headings, heading)) is { Length: > 0 } text ? text : null;

        private double? Number(string heading)
        {
            if (Text(heading) is null)
            {
                return null;
            }

            return table.TryNumber(Array.IndexOf(headings, heading), out var number)
                ? number
                : throw Fault(heading, "a number");
        }

        private int Count(string heading) =>
            Number(heading) is >= 0 and <= int.MaxValue and var number && double.IsInteger(number)
                ? (int)number
                : throw Fault(heading, "a whole number from 0");

        private T? Word<T>(string heading)
            where T : struct, Enum
        {
            if (Text(heading) is not { } text)
            {
                return null;
            }

            var words = Plain(Enum.GetNames<T>());
            var place = Array.IndexOf(words, text.ToLowerInvariant());
            return place >= 0 ? Enum.GetValues<T>()[place] : throw Fault(heading, $"one of {string.Join(", ", words)}");
        }

        private InputException Fault(string heading, string expected) =>
            new(
                $"{path}, line {table.Line}: '{heading}' is {Names.Quote(Text(heading) ?? "")}, "
                    + $"which is not {expected}. Mend the row or remove it."
            );
    }
}
