using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Signal;

/// <summary>A set of channels is one number, in which bit i stands for channel i.</summary>
internal static class ChannelMask
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(int channel) => 1UL << channel;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(this ulong channels, int channel) => ((channels >> channel) & 1) != 0;
}
