using System.Buffers;
using System.Globalization;

namespace EdgeEmo.Storage.Text;

/// <summary>The marks that a table has been seen to use for decimals.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Numbers as spreadsheets write them in any country.</summary>
internal static class NumberText
{
    /// <summary>
    /// How far the wide forms of East Asian keyboards lie above the ASCII letters that they stand for.
    /// </summary>
    public const int WideFormOffset = 0xFEE0;

    private const int MaxLength = 64;
    private const string GroupSpaces = " \u00A0\u202F\u2009'\u2019";

    public static SearchValues<char> Digits { get; } = SearchValues.Create("0123456789");

    /// <summary>
    /// Finite numbers only. <paramref name="marks"/> settles whether "4,200" is 4.2 or 4200;
    /// with none, it is no number.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMarks marks, out double value)
    {
        if (marks != DecimalMarks.Comma && TryParsePlain(text, out value))
        {
            return true;
        }

        value = 0;
        if (text.Length is 0 or > MaxLength)
        {
            return false;
        }

        Span<char> ascii = stackalloc char[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            ascii[i] = ToAscii(text[i]);
        }

        return TryParseLocal(ascii, marks, out value);
    }

    /// <summary>The decimal mark that this cell proves, if any.</summary>
    public static DecimalMarks Evidence(ReadOnlySpan<char> text)
    {
        var markAt = text.LastIndexOfAny('.', ',');
        return markAt >= 0 && !CouldBeThousands(text, markAt) && TryParse(text, DecimalMarks.None, out _)
            ? MarkOf(text[markAt])
            : DecimalMarks.None;
    }

    // The typographic minus, and the wide signs and digits of East Asian keyboards.
    private static char ToAscii(char letter) =>
        letter switch
        {
            '\u2212' => '-',
            >= '\uFF0B' and <= '\uFF19' => (char)(letter - WideFormOffset),
            _ => letter,
        };

    private static bool TryParseLocal(ReadOnlySpan<char> text, DecimalMarks marks, out double value)
    {
        value = 0;
        var markAt = text.LastIndexOfAny('.', ',');
        if (CouldBeThousands(text, markAt) && (marks & MarkOf(text[markAt])) == 0)
        {
            if (marks == DecimalMarks.None)
            {
                return false;
            }

            markAt = -1;
        }

        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var letter = text[i];
            var isGroupMark = i != markAt && (letter is '.' or ',' || GroupSpaces.Contains(letter));
            if (!isGroupMark)
            {
                plain[length++] = i == markAt ? '.' : letter;
                continue;
            }

            var clashesWithDecimalMark = markAt >= 0 && (i > markAt || letter == text[markAt]);
            if (clashesWithDecimalMark || !StartsGroup(text, i))
            {
                return false;
            }
        }

        return TryParsePlain(plain[..length], out value);
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static DecimalMarks MarkOf(char mark) => mark == '.' ? DecimalMarks.Point : DecimalMarks.Comma;

    private static bool CouldBeThousands(ReadOnlySpan<char> text, int markAt) =>
        markAt > 0
        && markAt == text.Length - 4
        && StartsGroup(text, markAt)
        && text[..markAt].TrimStart("+-\u2212") is { Length: >= 1 and <= 3 } lead
        && lead[0] != '0'
        && !lead.ContainsAnyExcept(Digits);

    private static bool StartsGroup(ReadOnlySpan<char> text, int markAt)
    {
        var rest = text[(markAt + 1)..];
        var digits = rest.IndexOfAnyExcept(Digits);
        return markAt > 0 && char.IsAsciiDigit(text[markAt - 1]) && (digits < 0 ? rest.Length : digits) == 3;
    }
}
