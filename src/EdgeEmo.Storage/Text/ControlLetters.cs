namespace EdgeEmo.Storage.Text;

/// <summary>Tabs, line ends and the like, which are separators in the formats that we write.</summary>
internal static class ControlLetters
{
    public static string ToSpaces(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
