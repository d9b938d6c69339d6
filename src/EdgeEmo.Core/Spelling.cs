using System.Runtime.CompilerServices;
using System.Text;
using ADRaffy.ENSNormalize;
using TableDecoder = ADRaffy.ENSNormalize.Decoder;

namespace EdgeEmo.Core;

/// <summary>
/// Gives one spelling to text that Unicode can write in several ways. <see cref="string.Normalize()"/> cannot: it needs
/// ICU, and in a program without that it returns its input.
/// </summary>
internal static class Spelling
{
    private const int WideFormOffset = '\uFF01' - '!';
    private const char FirstNarrowKana = '\uFF66';
    private const char LastNarrowKana = '\uFF9F';

    /// <summary>The usual form of each half-width kana, in their order. The last two are the voicing marks.</summary>
    private const string UsualKana =
        "ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン\u3099\u309A";

    private static readonly Lazy<NF> Composer = new(() => new NF(new TableDecoder(NormalFormTables(null))));

    public static string Normalize(string text) =>
        Ascii.IsValid(text) ? text : Composer.Value.NFC(string.Concat(text.Where(IsVisible).Select(InUsualWidth)));

    // Soft hyphens, empty spaces and marks of direction come along unseen when a name is pasted.
    private static bool IsVisible(char letter) =>
        letter is not ('\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF');

    private static char InUsualWidth(char letter) =>
        letter switch
        {
            '\u00A0' or '\u202F' or '\u3000' => ' ',
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - WideFormOffset),
            >= FirstNarrowKana and <= LastNarrowKana => UsualKana[letter - FirstNarrowKana],
            _ => letter,
        };

    // The library's public instance also unpacks its tables for domain names, which keep 16 MB. So its tables for
    // normal forms are taken alone, and its version is pinned.
    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = "NF")]
    private static extern ref uint[] NormalFormTables(
        [UnsafeAccessorType("ADRaffy.ENSNormalize.Blobs, ADRaffy.ENSNormalize")] object? owner
    );
}
