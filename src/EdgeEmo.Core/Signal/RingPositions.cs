using System.Runtime.InteropServices;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Keeps each side's fields on a cache line of their own. A generic type cannot have an explicit layout.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 3 * LineBytes)]
internal struct RingPositions
{
    private const int LineBytes = 128;

    [FieldOffset(LineBytes)]
    public long Written;

    [FieldOffset(LineBytes + 8)]
    public long ReadAsLastSeen;

    [FieldOffset(LineBytes + 16)]
    public long Overruns;

    [FieldOffset(2 * LineBytes)]
    public long Read;

    [FieldOffset((2 * LineBytes) + 8)]
    public long WrittenAsLastSeen;
}
