using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Storage.Files;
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

    public static void WriteJson<T>(string path, T content, JsonTypeInfo<T> type)
    {
        void Write(Stream file)
        {
            using (var json = new Utf8JsonWriter(file, Readable))
            {
                JsonSerializer.Serialize(json, content, type);
            }

            file.WriteByte((byte)'\n');
        }

        AtomicFile.Replace(path, Write);
    }

    /// <summary>Writes the file that says what the columns of a table mean.</summary>
    public static void WriteColumns(string path, OrderedDictionary<string, ColumnDescription> columns) =>
        WriteJson(path, columns, BidsJson.Default.Columns);

    /// <summary>Each cell is text, a double or null.</summary>
    public static void WriteTable(string path, string[] headings, IEnumerable<object?[]> rows)
    {
        var lines = rows.Prepend(headings).Select(row => $"{string.Join('\t', row.Select(Cell))}\n");
        Disk.Instance.ReplaceText(path, string.Concat(lines));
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
