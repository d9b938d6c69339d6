using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Participants;

/// <summary>BIDS has only plain letters and digits, and ignores their case.</summary>
internal static class BidsSpelling
{
    private const string Prefix = "sub-";
    private const string Accented =
        "àáâãäåçèéêëìíîïñòóôõöùúûüýÿāăąćĉċčďēĕėęěĝğġģĥĩīĭįĵķĺļľńņňōŏőŕŗřśŝşšţťũūŭůűųŵŷźżžøłđı";
    private const string Plain = "aaaaaaceeeeiiiinooooouuuuyyaaaccccdeeeeegggghiiiijklllnnnooorrrssssttuuuuuuwyzzzoldi";

    /// <summary>
    /// Whether two different names become one, when accented letters are left out as the export does, or when they
    /// lose their accents as a reader would expect. A name in another script has nothing left, and is like no other.
    /// </summary>
    public static bool Confuses(string one, string other) =>
        one != other && (AreAlike(one, other, dropsAccents: false) || AreAlike(one, other, dropsAccents: true));

    private static bool AreAlike(string one, string other, bool dropsAccents)
    {
        var left = LeftOf(one, dropsAccents, stackalloc char[Limits.NameLength]);
        return !left.IsEmpty && left.SequenceEqual(LeftOf(other, dropsAccents, stackalloc char[Limits.NameLength]));
    }

    // Each name of a study is compared with every other, so this allocates nothing.
    private static Span<char> LeftOf(string name, bool dropsAccents, Span<char> room)
    {
        var length = 0;
        foreach (var written in name.AsSpan(name.StartsWith(Prefix, StringComparison.Ordinal) ? Prefix.Length : 0))
        {
            var letter = char.ToLowerInvariant(written);
            letter = dropsAccents && Accented.IndexOf(letter) is >= 0 and var place ? Plain[place] : letter;
            if (char.IsAsciiLetterOrDigit(letter) && length < room.Length)
            {
                room[length++] = letter;
            }
        }

        return room[..length];
    }
}
