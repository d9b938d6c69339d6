using System.Buffers.Binary;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>
/// What the universal dongle says about the linked headset.
/// It may still describe the one before, so the reports have the last word.
/// </summary>
internal readonly record struct FeatureReport(ushort HeadsetFirmware, uint HeadsetId, int? RateHz)
{
    public const int Length = 17;
    private const int FirmwareOffset = 4;
    private const int IdOffset = 6;
    private const int LengthWithId = IdOffset + sizeof(uint);
    private const int RateIsSetOffset = 11;
    private const int RateOffset = 12;
    private const int LengthWithRate = RateOffset + sizeof(ushort);
    private const int InsightFirmwareFamily = 0x09;

    public bool IsInsight => HeadsetFirmware >> 8 == InsightFirmwareFamily;

    /// <summary>Null for the EPOC dongles' short report, and while no headset is linked.</summary>
    public static FeatureReport? Parse(ReadOnlySpan<byte> bytes)
    {
        // hidraw puts one zero in front, HidSharp two.
        for (var skipped = 0; skipped < 2 && bytes.Length > Length && bytes[0] == 0; skipped++)
        {
            bytes = bytes[1..];
        }

        if (bytes.Length < LengthWithId)
        {
            return null;
        }

        var firmware = BinaryPrimitives.ReadUInt16BigEndian(bytes[FirmwareOffset..]);
        if (firmware == 0)
        {
            return null;
        }

        var id = BinaryPrimitives.ReadUInt32BigEndian(bytes[IdOffset..]);
        var hasRate = bytes.Length >= LengthWithRate && bytes[RateIsSetOffset] != 0;
        var rateHz = hasRate ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[RateOffset..]) : 0;
        return new FeatureReport(firmware, id, rateHz is 128 or 256 ? rateHz : null);
    }
}
