using System.Text;
using Org.BouncyCastle.Crypto.Digests;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>One way in which a headset may encrypt its reports: each byte XOR the mask, then AES in ECB mode.</summary>
/// <param name="Model">The headset that uses it.</param>
/// <param name="Bytes">Empty for reports that are decrypted already.</param>
/// <param name="Mask">Applied to the ciphertext.</param>
/// <param name="IsConfirmed">A real capture decrypts with this kind of key.</param>
internal sealed record ReportKey(HeadsetModel Model, byte[] Bytes, byte Mask, bool IsConfirmed)
{
    // w, x, y and z stand for the last four characters of the dongle's serial.
    // Sources disagree on which unit has which, so all are tried.
    private static readonly Recipe[] Recipes =
    [
        new(HeadsetModel.Epoc, "z 00 y 54 x 10 w 42 z 00 y 48 x 00 w 50", IsConfirmed: true),
        new(HeadsetModel.Epoc, "z 00 y 48 z 00 y 54 x 10 w 42 x 00 w 50"),
        new(HeadsetModel.Epoc, "z 00 y 48 x 00 w 54 z 10 y 42 x 00 w 50"),
        new(HeadsetModel.EpocPlus14Bit, "z 00 y 15 x 00 w 0C x 00 y 44 z 00 y 58"),
        new(HeadsetModel.Insight, "y 00 z 44 y 00 z 0C w 00 x 15 w 00 x 58"),
        new(HeadsetModel.EpocPlus, "z y y x x x y w z w y y w w y z", IsConfirmed: true),
        new(HeadsetModel.EpocPlus, "y z y z x w x w w x w x z y z y"),
        new(HeadsetModel.EpocX, "z y w w y z y w z w x y z y y x", Mask: 0x55, IsConfirmed: true),
    ];

    public static IReadOnlyList<ReportKey> Unencrypted { get; } =
    [
        new(HeadsetModel.Epoc, [], Mask: 0, IsConfirmed: true),
        new(HeadsetModel.EpocPlusOrX, [], Mask: 0, IsConfirmed: true),
    ];

    public bool IsUnencrypted => Bytes.Length == 0;

    public static IEnumerable<ReportKey> FromSerial(string? serial) =>
        serial is { Length: >= 4 } ? Recipes.Select(recipe => recipe.KeyFor(serial[^4..])) : [];

    /// <summary>The EPOC X's key from firmware 073F on.</summary>
    public static ReportKey FromFeatureReport(FeatureReport feature)
    {
        var seed =
            $"Vohcha7e{feature.HeadsetId >> 16:X4}Ut3phaej{feature.HeadsetId & 0xFFFF:X4}{feature.HeadsetFirmware:X4}";
        var digest = new Sha256Digest();
        var key = new byte[digest.GetDigestSize()];
        digest.BlockUpdate(Encoding.ASCII.GetBytes(seed));
        digest.DoFinal(key);
        return new ReportKey(HeadsetModel.EpocX, key, Mask: 0x14, IsConfirmed: true);
    }

    private sealed record Recipe(HeadsetModel Model, string Pattern, byte Mask = 0, bool IsConfirmed = false)
    {
        public ReportKey KeyFor(string tail)
        {
            byte ToByte(string part) => part.Length == 1 ? (byte)tail[part[0] - 'w'] : Convert.ToByte(part, 16);

            return new ReportKey(Model, [.. Pattern.Split(' ').Select(ToByte)], Mask, IsConfirmed);
        }
    }
}
