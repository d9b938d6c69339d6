namespace EdgeEmo.Storage.Recordings;

/// <summary>
/// Where the fields of an EDF or BDF header lie, in bytes. The header is one main block, then one more for each signal.
/// </summary>
internal static class EdfFields
{
    public const int BlockBytes = 256;

    public static Range Version => 0..8;

    public static Range Patient => 8..88;

    public static Range Recording => 88..168;

    public static Range HeaderBytes => 184..192;

    public static Range Reserved => 192..236;

    public static Range RecordCount => 236..244;

    public static Range RecordSeconds => 244..252;

    public static Range SignalCount => 252..256;

    /// <summary>A signal's fields, as they would lie if it were the only one.</summary>
    public static class OfSignal
    {
        public static Range Label => 0..16;

        public static Range Transducer => 16..96;

        public static Range Unit => 96..104;

        public static Range PhysicalMin => 104..112;

        public static Range PhysicalMax => 112..120;

        public static Range DigitalMin => 120..128;

        public static Range DigitalMax => 128..136;

        public static Range Samples => 216..224;

        /// <summary>Each field is given for all signals before the next field begins.</summary>
        /// <param name="blocks">The header without its main block.</param>
        public static ReadOnlySpan<byte> Read(ReadOnlySpan<byte> blocks, int signal, Range field)
        {
            var signals = blocks.Length / BlockBytes;
            var (start, width) = field.GetOffsetAndLength(BlockBytes);
            return blocks.Slice((start * signals) + (signal * width), width);
        }
    }
}
