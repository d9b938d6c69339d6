using System.Security.Cryptography;
using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Web;

/// <summary>What a person types in place of the page's link. Only a slow, salted hash of it is kept.</summary>
internal sealed class Passphrase(int iterations, byte[] salt, byte[] hash)
{
    private const string Scheme = "pbkdf2-sha256";
    private const int MinLetters = 8;
    private const int MaxLetters = 200;

    /// <summary>Slow for a guesser who has the hash, yet meant for a Pi with no instructions for SHA.</summary>
    private const int Iterations = 100_000;
    private const int SaltBytes = 16;

    /// <summary>The hash as a value for <c>web.passphrase</c>.</summary>
    public string Stored => $"{Scheme}:{iterations}:{Convert.ToHexStringLower(salt)}:{Convert.ToHexStringLower(hash)}";

    /// <summary>Takes a stored hash, or the words themselves.</summary>
    public static Passphrase Parse(string text)
    {
        if (!text.StartsWith(Scheme + ":", StringComparison.Ordinal))
        {
            // The words are in a file anyway, so a slow hash would only delay every start.
            return Of(text, rounds: 1);
        }

        if (
            text.Split(':') is [_, var count, var salt, var hash]
            && int.TryParse(count, out var rounds)
            && rounds is > 0 and <= 10 * Iterations
            && IsHex(salt, SaltBytes)
            && IsHex(hash, SHA256.HashSizeInBytes)
        )
        {
            return new Passphrase(rounds, Convert.FromHexString(salt), Convert.FromHexString(hash));
        }

        throw new InputException("Its hash is damaged. Run 'sudo edgeemo setup --passphrase' to choose another.");
    }

    public static Passphrase Of(string words, int rounds = Iterations)
    {
        if (Spelt(words).EnumerateRunes().Count() is < MinLetters or > MaxLetters || words.Trim().Any(char.IsControl))
        {
            throw new InputException(
                $"A passphrase has {MinLetters} to {MaxLetters} characters, all of them printable."
            );
        }

        var salt = RandomNumberGenerator.GetBytes(SaltBytes);
        return new Passphrase(rounds, salt, HashOf(words, salt, rounds));
    }

    public bool Matches(string offered) =>
        CryptographicOperations.FixedTimeEquals(hash, HashOf(offered, salt, iterations));

    private static bool IsHex(string text, int bytes) => text.Length == 2 * bytes && text.All(char.IsAsciiHexDigit);

    // A phone's keyboard and a computer's may spell one accent in two ways, and a phone adds a blank after a word.
    private static string Spelt(string words) => Names.Normalize(words).Trim();

    private static byte[] HashOf(string words, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(
            Encoding.UTF8.GetBytes(Spelt(words)),
            salt,
            rounds,
            HashAlgorithmName.SHA256,
            SHA256.HashSizeInBytes
        );
}
