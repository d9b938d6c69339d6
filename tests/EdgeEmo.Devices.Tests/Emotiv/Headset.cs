using System.Security.Cryptography;

namespace EdgeEmo.Devices.Tests.Emotiv;

/// <summary>
/// Makes reports with none of the product's code.
/// Every electrode of sample n has the value <c>Level + n</c>, plus its place on the wire.
/// </summary>
internal sealed record Headset(string KeyHex, bool IsWide, byte Mask = 0)
{
    public const string Serial = "UD2020010100ABCD";
    public const string FeatureHex = "203006ff0740e50201ce2b010001100010";

    public static Headset Epoc { get; } = new("44004354421041424400434842004150", IsWide: false);

    public static Headset EpocPlus14Bit { get; } = new("440043154200410c4200434444004358", IsWide: false);

    public static Headset EpocPlus { get; } = new("44434342424243414441434341414344", IsWide: true);

    public static Headset NewEpocX { get; } =
        new("f0192f9eff0f72ad78dba6bb4f78d374954d121bb18294312bcdc5edcc3a2db1", IsWide: true, 0x14);

    public int Cycle { get; init; } = IsWide ? 128 : 129;

    public int Level { get; init; } = IsWide ? 32000 : 8000;

    public static IEnumerable<byte[]> Noise(int count, int seed = 1)
    {
        var bytes = new byte[32 * count];
        new Random(seed).NextBytes(bytes);
        return bytes.Chunk(32);
    }

    public IEnumerable<byte[]> Reports(int first, int count) => Enumerable.Range(first, count).Select(Report);

    public byte[] Report(int sample)
    {
        var frame = IsWide ? Wide(sample) : Packed(sample);
        if (KeyHex.Length == 0)
        {
            return frame;
        }

        using var aes = Aes.Create();
        aes.Key = Convert.FromHexString(KeyHex);
        return [.. aes.EncryptEcb(frame, PaddingMode.None).Select(value => (byte)(value ^ Mask))];
    }

    /// <summary>The numbers of the samples that came out, read from AF3, which is third on the wire.</summary>
    public IEnumerable<int> Numbers(KeepingSink sink) =>
        sink.Samples.Select(sample =>
            (int)Math.Round(sample[0] * sink.Formats[^1].CountsPerMicrovolt!.Value) - Level - 2
        );

    private byte[] Wide(int sample) =>
        [
            (byte)(sample % Cycle),
            0x10,
            .. Fields(sample, quality: 1800).SelectMany(value => BitConverter.GetBytes((ushort)value)),
        ];

    private byte[] Packed(int sample)
    {
        var fields = Fields(sample, quality: 450).ToList();
        fields.Insert(8, 0);
        var firstByte = sample % Cycle == 128 ? 245 : sample % Cycle;
        var fieldBits = string.Concat(fields.Select(value => $"{value:B14}"));
        var bits = $"{firstByte:B8}{fieldBits}".PadRight(256, '0');
        return [.. bits.Chunk(8).Select(eight => Convert.ToByte(new string(eight), 2))];
    }

    private int[] Fields(int sample, int quality) =>
        [.. Enumerable.Range(Level + sample, 7), quality, .. Enumerable.Range(Level + sample + 7, 7)];
}
