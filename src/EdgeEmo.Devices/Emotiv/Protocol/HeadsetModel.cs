using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>What differs between the headsets, as data.</summary>
/// <param name="Name">As users know it.</param>
/// <param name="Layout">Of its frames.</param>
/// <param name="BatteryPercent">From the raw reading and the EEG rate; null where the scale is unknown.</param>
internal sealed record HeadsetModel(string Name, FrameLayout Layout, Func<int, int, int?> BatteryPercent)
{
    private const int LowestEpocReading = 226;

    // The percentage for each reading of the first EPOC's battery, from the lowest up.
    private static readonly int[] EpocDischarge =
    [
        1,
        1,
        1,
        2,
        3,
        4,
        6,
        12,
        20,
        32,
        46,
        55,
        62,
        66,
        72,
        77,
        82,
        85,
        89,
        93,
        97,
        99,
        100,
    ];

    // The quality that counts as 1 for each place of the wire order.
    private static readonly int[] QualityUnits = [212, 216, 226, 235, 231, 239, 245, 179, 167, 162, 206, 204, 194, 179];

    // The Insight's motion sensors use the places of the electrodes that it lacks.
    private static readonly int[] InsightMotionSlots = [0, 1, 3, 5, 7, 8, 10, 12, 13];

    public static HeadsetModel Epoc { get; } = new("EPOC", FrameLayout.Packed, (raw, _) => EpocPercent(raw));

    public static HeadsetModel EpocPlus14Bit { get; } =
        new("EPOC+", FrameLayout.Packed, (raw, _) => Between(raw, 220, 245));

    public static HeadsetModel EpocPlus { get; } =
        new("EPOC+", FrameLayout.Wide, (raw, rateHz) => rateHz == 256 ? Between(raw, 91, 117) : null)
        {
            MotionChannels = "GyroX GyroY GyroZ AccX AccY AccZ MagX MagY MagZ".Split(' '),
        };

    public static HeadsetModel EpocX { get; } =
        new("EPOC X", FrameLayout.Wide, (raw, _) => EpocXPercent(raw))
        {
            MotionChannels = "QuatX QuatY QuatZ AccX AccY AccZ MagX MagY MagZ".Split(' '),
            HasBigEndianMotion = true,
        };

    /// <summary>Only the key tells the two apart, and a decrypted capture has none.</summary>
    public static HeadsetModel EpocPlusOrX { get; } =
        new("EPOC+ or EPOC X", FrameLayout.Wide, (_, _) => null) { MotionChannels = [] };

    public static HeadsetModel Insight { get; } =
        new("Insight", FrameLayout.Packed, (raw, _) => Between(raw, 219, 245))
        {
            Montage = new(["AF3", "T7", "Pz", "T8", "AF4"]),
            Slots = [2, 4, 6, 9, 11],
            MotionChannels = "Motion1 Motion2 Motion3 Motion4 Motion5 Motion6 MagX MagY MagZ".Split(' '),
            IsInsight = true,
        };

    public Montage Montage { get; private init; } = Montage.Epoc;

    /// <summary>For each channel of the montage, its place in the wire order.</summary>
    public int[] Slots { get; private init; } =
    [.. Montage.Epoc.Names.Select(name => Array.IndexOf(FrameLayout.WireOrder, name))];

    public string[] MotionChannels { get; private init; } = ["GyroX", "GyroY"];

    public bool IsInsight { get; private init; }

    private bool HasBigEndianMotion { get; init; }

    public static ContactGrade Grade(int slot, int quality, double countsPerMicrovolt) =>
        (quality * PackedLayout.CountsPerMicrovolt / countsPerMicrovolt / QualityUnits[slot]) switch
        {
            < 0.2 => ContactGrade.None,
            < 0.7 => ContactGrade.Bad,
            < 1.7 => ContactGrade.Poor,
            _ => ContactGrade.Good,
        };

    /// <summary>Reads a wide motion frame, or any packed frame.</summary>
    public void ReadMotion(in Report frame, Span<short> readings)
    {
        for (var i = 0; i < readings.Length; i++)
        {
            if (Layout is WideLayout)
            {
                readings[i] = WideLayout.Motion(frame, i, HasBigEndianMotion);
            }
            else if (IsInsight)
            {
                readings[i] = (short)Layout.Count(frame, InsightMotionSlots[i]);
            }
            else
            {
                readings[i] = (short)(i == 0 ? PackedLayout.GyroX(frame) : PackedLayout.GyroY(frame));
            }
        }
    }

    private static int EpocPercent(int raw) =>
        raw < LowestEpocReading ? 0 : EpocDischarge[Math.Min(raw - LowestEpocReading, EpocDischarge.Length - 1)];

    // The low seven bits are the percentage itself, and 0 is no reading.
    private static int? EpocXPercent(int raw)
    {
        var percent = raw & 0x7F;
        return percent == 0 ? null : Math.Min(percent, 100);
    }

    private static int Between(int raw, int empty, int full) =>
        Math.Clamp((int)Math.Round(100.0 * (raw - empty) / (full - empty)), 0, 100);
}
