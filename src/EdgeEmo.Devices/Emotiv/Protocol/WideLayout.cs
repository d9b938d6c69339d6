using System.Buffers.Binary;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>
/// A counter byte, a type byte, then 16-bit values. EEG: seven electrodes, quality or battery,
/// seven more, all little-endian. Motion has a counter of its own and nine signed values.
/// </summary>
internal sealed class WideLayout : FrameLayout
{
    public const double CountsPerMicrovolt = 7.8;
    private const int FirstValueOffset = 2;
    private const int QualityOffset = FirstValueOffset + (SlotsPerHalf * sizeof(ushort));

    public static short Motion(in Report frame, int index, bool isBigEndian)
    {
        var word = (short)Word(frame, FirstValueOffset + (index * sizeof(ushort)));
        return isBigEndian ? BinaryPrimitives.ReverseEndianness(word) : word;
    }

    // The top bit of the type is a hardware marker.
    public override FrameKind KindOf(in Report frame) =>
        (frame[1] & 0x7F) switch
        {
            0x10 => FrameKind.Eeg,
            0x20 => FrameKind.Motion,
            _ => FrameKind.Junk,
        };

    public override int Counter(in Report frame) => frame[0];

    public override bool Follows(int previous, int counter) =>
        counter == previous + 1 || (counter == 0 && previous is 31 or 63 or 127 or 255);

    public override int CycleLength(int rateHz) => rateHz;

    public override int Count(in Report frame, int slot)
    {
        var index = slot < SlotsPerHalf ? slot : slot + 1;
        return Word(frame, FirstValueOffset + (index * sizeof(ushort)));
    }

    public override int Quality(in Report frame) => Word(frame, QualityOffset);

    public override int Battery(in Report frame) => Word(frame, QualityOffset);

    private static int Word(in Report frame, int offset) => frame[offset] | (frame[offset + 1] << 8);
}
