namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>The type of a stream's values. In lower case, each name is the protocol's own.</summary>
internal enum LslFormat
{
    Float32,
    Double64,
    Int8,
    Int16,
    Int32,
    Int64,
    String,
}

internal static class LslFormats
{
    public static string Word(this LslFormat format) => format.ToString().ToLowerInvariant();

    /// <summary>The size of one number.</summary>
    public static int Bytes(this LslFormat format) =>
        format switch
        {
            LslFormat.Int8 => 1,
            LslFormat.Int16 => 2,
            LslFormat.Float32 or LslFormat.Int32 => 4,
            LslFormat.Double64 or LslFormat.Int64 => 8,
            _ => throw new ArgumentOutOfRangeException(nameof(format), "Text has no fixed size."),
        };
}
