namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>
/// One big-endian string of bits: a counter byte, seven 14-bit electrodes, quality, 14 zero bits, seven more
/// electrodes, three gyro bytes. After counter 127 comes a frame whose first byte is the battery's reading; its EEG is
/// an ordinary sample.
/// </summary>
internal sealed class PackedLayout : FrameLayout
{
    public const double CountsPerMicrovolt = 1.95;
    public const int RateHz = 128;
    public const int BatteryCounter = 128;
    public const int FieldBits = 14;
    public const int QualityBit = 106;
    public const int GyroXByte = 29;
    public const int GyroYByte = 30;
    private const int GyroLowBitsByte = 31;
    private const int FirstHalfBit = 8;
    private const int UnusedBit = 120;
    private const int SecondHalfBit = 134;

    public static int StartBit(int slot) =>
        slot < SlotsPerHalf ? FirstHalfBit + (slot * FieldBits) : SecondHalfBit + ((slot - SlotsPerHalf) * FieldBits);

    /// <summary>True of every real frame, and of one encrypted report in 16384.</summary>
    public static bool LooksDecrypted(in Report frame) => Field(frame, UnusedBit) == 0;

    public static int GyroX(in Report frame) => (frame[GyroXByte] << 4) | (frame[GyroLowBitsByte] >> 4);

    public static int GyroY(in Report frame) => (frame[GyroYByte] << 4) | (frame[GyroLowBitsByte] & 0xF);

    public override FrameKind KindOf(in Report frame) => FrameKind.Eeg;

    public override int Counter(in Report frame) => Math.Min((int)frame[0], BatteryCounter);

    public override bool Follows(int previous, int counter) => counter == (previous + 1) % (BatteryCounter + 1);

    public override int CycleLength(int rateHz) => BatteryCounter + 1;

    public override int Count(in Report frame, int slot) => Field(frame, StartBit(slot));

    public override int Quality(in Report frame) => Field(frame, QualityBit);

    public override int Battery(in Report frame) => frame[0];

    private static int Field(in Report frame, int startBit)
    {
        var (first, skipped) = Math.DivRem(startBit, 8);
        var threeBytes = (frame[first] << 16) | (frame[first + 1] << 8) | frame[first + 2];
        return (threeBytes >> (24 - FieldBits - skipped)) & ((1 << FieldBits) - 1);
    }
}
