using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Copies;

/// <summary>
/// What a stick must show to get the recordings. A class, not a record, so that no generated ToString can print it.
/// </summary>
internal sealed class StickKey
{
    public const string FileStem = "edgeemo-key";
    public const string FileName = FileStem + ".txt";

    private const int MinLetters = 12;
    private const int MaxLetters = 200;

    private StickKey(string text) => Text = text;

    public string Text { get; }

    public static StickKey Parse(string text) =>
        Letters(text).Length >= MinLetters && text.Length <= MaxLetters && !text.Any(char.IsControl)
            ? new StickKey(text)
            : throw new InputException(
                $"A key is one line of at least {MinLetters} letters or digits, and at most {MaxLetters} characters. "
                    + "'sudo edgeemo stick-key' makes one."
            );

    /// <summary>People type it, so letter case, spaces, hyphens and quotes make no difference.</summary>
    public bool Matches(string line) => Letters(line).Equals(Letters(Text), StringComparison.OrdinalIgnoreCase);

    private static string Letters(string text) => string.Concat(Names.Normalize(text).Where(char.IsLetterOrDigit));
}
