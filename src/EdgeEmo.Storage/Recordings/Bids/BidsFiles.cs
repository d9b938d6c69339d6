using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Storage.Archives;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>The two kinds of text file in a BIDS folder.</summary>
internal static class BidsFiles
{
    public const string Absent = "n/a";

    private static readonly JsonWriterOptions Readable = new()
    {
        Indented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void AddJson<T>(this IArchiveTarget target, string path, T content, JsonTypeInfo<T> type)
    {
        void Write(Stream file)
        {
            using (var json = new Utf8JsonWriter(file, Readable))
            {
                JsonSerializer.Serialize(json, content, type);
            }

            file.WriteByte((byte)'\n');
        }

        target.Add(path, Write);
    }

    /// <summary>Writes the file that says what the columns of a table mean.</summary>
    public static void AddColumns(
        this IArchiveTarget target,
        string path,
        OrderedDictionary<string, ColumnDescription> columns
    ) => target.AddJson(path, columns, BidsJson.Default.Columns);

    /// <summary>Each cell is text, a double or null.</summary>
    public static void AddTable(this IArchiveTarget target, string path, string[] headings, IEnumerable<object?[]> rows)
    {
        void Write(Stream file)
        {
            using var text = new StreamWriter(file, leaveOpen: true);
            foreach (var row in rows.Prepend(headings))
            {
                text.Write($"{string.Join('\t', row.Select(Cell))}\n");
            }
        }

        target.Add(path, Write);
    }

    private static string Cell(object? value)
    {
        if (value is double number)
        {
            return number.ToString("0.#######", CultureInfo.InvariantCulture);
        }

        // Readers of BIDS split on tabs and line ends whatever the quotes say.
        var text = CsvCell.Guard(ControlLetters.ToSpaces(value as string ?? "").Trim());
        if (text.Length == 0)
        {
            return Absent;
        }

        if (text.Equals(Absent, StringComparison.OrdinalIgnoreCase))
        {
            // Someone's text must not read as no value.
            return $"'{text}";
        }

        return text.Contains('"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
