using System.Buffers.Binary;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>What the universal dongle says about the linked headset. It may still describe the one before, so the reports have the last word.</summary>
internal readonly record struct FeatureReport(ushort HeadsetFirmware, uint HeadsetId, int? RateHz)
{
    public const int Length = 17;
    private const int LengthWithId = 10;

    public bool IsInsight => HeadsetFirmware >> 8 == 0x09;

    /// <summary>Null for the EPOC dongles' short report, and while no headset is linked.</summary>
    public static FeatureReport? Parse(ReadOnlySpan<byte> bytes)
    {
        // hidraw puts one zero in front, HidSharp two.
        for (var skipped = 0; skipped < 2 && bytes.Length > Length && bytes[0] == 0; skipped++)
        {
            bytes = bytes[1..];
        }

        if (
            bytes.Length < LengthWithId
            || BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]) is not (> 0 and var firmware)
        )
        {
            return null;
        }

        var rateHz = bytes.Length >= 14 && bytes[11] != 0 ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[12..]) : 0;
        return new FeatureReport(
            firmware,
            BinaryPrimitives.ReadUInt32BigEndian(bytes[6..]),
            rateHz is 128 or 256 ? rateHz : null
        );
    }
}
