using System.Buffers;

namespace EdgeEmo.Storage.Text;

/// <summary>Users' text in a CSV file, which a spreadsheet must never run as a formula.</summary>
public static class CsvCell
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>
    /// The cell as it is written. <see cref="DelimitedReader.Text"/> gives the text back, less any spaces around it.
    /// </summary>
    public static string Escape(string? text)
    {
        var cell = Guard(text?.Trim() ?? "");
        return cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }

    internal static string Guard(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    internal static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> cell) =>
        cell is ['\'', ..] && LooksLikeFormula(cell) ? cell[1..] : cell;

    // Text that already starts with the guard gets another, so that reading can always take one away.
    private static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
}
