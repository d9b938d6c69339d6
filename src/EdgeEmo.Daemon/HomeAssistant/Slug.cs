using System.IO.Hashing;
using System.Text;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>Our names may be in any script; Home Assistant's ids may not.</summary>
internal static class Slug
{
    /// <summary>For topics and unique ids. Different names stay different.</summary>
    public static string Id(string name)
    {
        var plain = string.Concat(name.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'));
        return plain == name ? name : $"{plain}_{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)):x8}";
    }

    /// <summary>For entity ids, which are lower case with single underscores.</summary>
    public static string EntityName(string id) =>
        string.Join('_', id.ToLowerInvariant().Split(['-', '_'], StringSplitOptions.RemoveEmptyEntries));
}
