using System.Text.RegularExpressions;

namespace EdgeEmo.Installing;

/// <summary>Takes the secrets out of the card's TOML, and leaves every other line as its owner wrote it.</summary>
internal static partial class CardText
{
    private const string Key = """(?:[\w"'-]+\s*\.\s*)*["']?(?i:password|passphrase|stick_key)["']?""";

    // TOML's four kinds of text.
    private const string Text = """"
        (?:"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.*?)'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')
        """";

    public static string WithoutSecrets(string text)
    {
        text = OwnLine().Replace(text, Removal);
        text = InBraces().Replace(text, "${key}\"\"");
        return BrokerLogin().Replace(text, "${user}@");
    }

    // As many lines as before, so that a message gives the right one.
    private static string Removal(Match line) =>
        $"# {line.Groups["key"]}: removed from this card. To change it, write the line again."
        + new string('\n', line.Value.Count('\n'));

    /// <summary>Also one that is commented out, which is as easy to read.</summary>
    [GeneratedRegex($@"^(?:#|[^\S\n])*(?<key>{Key})\s*=\s*{Text}.*", RegexOptions.Multiline)]
    private static partial Regex OwnLine();

    [GeneratedRegex($@"(?<key>[{{,]\s*{Key}\s*=\s*){Text}")]
    private static partial Regex InBraces();

    [GeneratedRegex(@"(?<user>(?i:mqtts?)://[^:/@\s""]*):[^\s""]*@")]
    private static partial Regex BrokerLogin();
}
