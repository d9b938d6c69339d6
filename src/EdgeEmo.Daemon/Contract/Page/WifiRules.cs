using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Contract;

/// <summary>What Wi-Fi allows as a network's name and password. Both are matched byte by byte.</summary>
internal static class WifiRules
{
    private const int MaxNameBytes = 32;
    private const int MinPasswordBytes = 8;
    private const int MaxPasswordBytes = 63;
    private const int RawKeyDigits = 64;

    public static string CheckName(string name) =>
        Encoding.UTF8.GetByteCount(name) is > 0 and <= MaxNameBytes && !name.Any(char.IsControl)
            ? name
            : throw new InputException(
                $"A Wi-Fi network's name has 1 to {MaxNameBytes} characters, and fewer if they are not English ones."
            );

    public static string CheckPassword(string password)
    {
        var fits = Encoding.UTF8.GetByteCount(password) is >= MinPasswordBytes and <= MaxPasswordBytes;
        var isRawKey = password.Length == RawKeyDigits && password.All(char.IsAsciiHexDigit);
        return (fits || isRawKey) && !password.Any(char.IsControl)
            ? password
            : throw new InputException(
                $"A Wi-Fi password has {MinPasswordBytes} to {MaxPasswordBytes} characters, all of them printable."
            );
    }
}
