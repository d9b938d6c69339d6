using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>The two kinds of text file in a BIDS folder.</summary>
internal static class BidsFiles
{
    public const string Absent = "n/a";

    public static void WriteJson(string path, JsonObject content) => AtomicFile.Replace(path, file =>
        {
            using (
                var json = new Utf8JsonWriter(
                    file,
                    new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
                )
            )
            {
                content.WriteTo(json);
            }

            file.WriteByte((byte)'\n');
        });

    /// <summary>Each cell is text, a double or null.</summary>
    public static void WriteTable(string path, string[] headings, IEnumerable<object?[]> rows) =>
        Disk.Instance.ReplaceText(
            path,
            string.Concat(rows.Prepend(headings).Select(row => $"{string.Join('\t', row.Select(Cell))}\n"))
        );

    /// <summary>What the columns of a table mean.</summary>
    public static JsonObject Describe(params (string Column, string Meaning)[] columns) =>
        new(
            columns.Select(column =>
                KeyValuePair.Create(column.Column, (JsonNode?)new JsonObject { ["Description"] = column.Meaning })
            )
        );

    private static string Cell(object? value)
    {
        if (value is double number)
        {
            return number.ToString("0.#######", CultureInfo.InvariantCulture);
        }

        // Readers of BIDS split on tabs and line ends whatever the quotes say.
        var text = CsvCell.Guard(
            string.Concat((value as string ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim()
        );
        return text.Length == 0 ? Absent
            : text.Contains('"') ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
    }
}
