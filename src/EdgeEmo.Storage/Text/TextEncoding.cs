using System.Buffers;
using System.Text;

namespace EdgeEmo.Storage.Text;

/// <summary>Works out how text was encoded from its first bytes.</summary>
internal static class TextEncoding
{
    private const int Western = 1252;
    private const int CentralEuropean = 1250;
    private const int Cyrillic = 1251;
    private const int Japanese = 932;
    private const byte FirstAboveAscii = 0x80;

    private static readonly Encoding[] Marked =
    [
        Encoding.UTF8,
        Encoding.UTF32,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    /// <summary>The encoding that a byte-order mark or UTF-16's zero bytes show, or null.</summary>
    public static Encoding? Evident(ReadOnlySpan<byte> head)
    {
        foreach (var encoding in Marked)
        {
            if (head.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        var littleEndianUnits = 0;
        var bigEndianUnits = 0;
        for (var i = 0; i + 1 < head.Length; i += 2)
        {
            littleEndianUnits += head[i] != 0 && head[i + 1] == 0 ? 1 : 0;
            bigEndianUnits += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
        }

        if (Math.Abs(littleEndianUnits - bigEndianUnits) <= head.Length / 8)
        {
            return null;
        }

        return littleEndianUnits > bigEndianUnits ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>The likeliest Windows code page, or null for text that is mostly UTF-8.</summary>
    public static Encoding? GuessCodePage(ReadOnlySpan<byte> head)
    {
        if (IsMostlyUtf8(head))
        {
            return null;
        }

        var asJapanese = CodePage(Japanese).GetString(head);
        if (ReadsAsJapanese(asJapanese))
        {
            return CodePage(Japanese);
        }

        // Latin scripts have an accent here and there; in other scripts whole words lie above ASCII.
        var besideAscii = 0;
        var besideHigh = 0;
        var centralLetters = 0;
        for (var i = 1; i < head.Length; i++)
        {
            var low = Math.Min(head[i - 1], head[i]);
            var high = Math.Max(head[i - 1], head[i]);
            besideHigh += low >= FirstAboveAscii ? 1 : 0;
            besideAscii += high >= FirstAboveAscii && char.IsAsciiLetter((char)low) ? 1 : 0;
            centralLetters += char.IsAsciiLetterLower((char)head[i - 1]) && IsCentralLetter(head[i]) ? 1 : 0;
        }

        if (besideHigh <= besideAscii)
        {
            return CodePage(centralLetters > 0 ? CentralEuropean : Western);
        }

        var hasKana = asJapanese.AsSpan().ContainsAnyInRange('\u3041', '\u30FA');
        return CodePage(hasKana ? Japanese : Cyrillic);
    }

    /// <summary>UTF-8, in which a byte that does not fit is taken from the Western code page and reported.</summary>
    public static Encoding LenientUtf8(Action onStrayByte) =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new StrayByteFallback(onStrayByte));

    /// <summary>
    /// Japanese decodes without a fault, into kana and common kanji. Other pages seldom use the bytes that start those,
    /// and then for a quote or a letter inside a Latin word.
    /// </summary>
    private static bool ReadsAsJapanese(string decoded)
    {
        // The head may end in the middle of a letter.
        var text = decoded.Length > 0 ? decoded[..^1] : decoded;
        if (text.Contains('\uFFFD'))
        {
            return false;
        }

        var page = CodePage(Japanese);
        bool IsBesideLatin(int i) =>
            (i > 0 && char.IsAsciiLetter(decoded[i - 1])) || char.IsAsciiLetter(decoded[i + 1]);
        bool IsCommon(int i) => page.GetBytes(text, i, 1) is [>= 0x81 and <= 0x9F, _];

        var foreign = Enumerable.Range(0, text.Length).Where(i => !char.IsAscii(text[i])).ToList();
        var common = foreign.Count(i => IsCommon(i) && !IsBesideLatin(i));
        return common > 0 && 2 * common >= foreign.Count;
    }

    // Letters in Polish, Czech and Slovak, which would be signs or nothing in the Western page.
    private static bool IsCentralLetter(byte code) => code is 0x9D or 0x9F or 0xB3 or 0xB9 or 0xBE or 0xBF;

    private static Encoding CodePage(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(
            number,
            EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback("\uFFFD")
        )!;

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> text)
    {
        var valid = 0;
        var invalid = 0;
        while (true)
        {
            var next = text.IndexOfAnyInRange(FirstAboveAscii, byte.MaxValue);
            if (next < 0)
            {
                return valid >= invalid;
            }

            var status = Rune.DecodeFromUtf8(text[next..], out _, out var length);
            valid += status == OperationStatus.Done ? 1 : 0;
            invalid += status == OperationStatus.InvalidData ? 1 : 0;
            text = text[(next + length)..];
        }
    }

    private sealed class StrayByteFallback(Action onStrayByte) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new StrayBytes(onStrayByte);
    }

    private sealed class StrayBytes(Action onStrayByte) : DecoderFallbackBuffer
    {
        private readonly Encoding _western = CodePage(Western);
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            onStrayByte();
            _text = _western.GetString(bytesUnknown);
            _next = 0;
            return true;
        }

        public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            if (_next == 0)
            {
                return false;
            }

            _next--;
            return true;
        }
    }
}
