using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Sources;

/// <summary>How a channel's stored integers map to microvolts, as in an EDF header.</summary>
public sealed record ChannelScale(double PhysicalMin, double PhysicalMax, int DigitalMin, int DigitalMax)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ToMicrovolts(int digital) =>
        (float)(
            PhysicalMin + ((double)(digital - DigitalMin) * (PhysicalMax - PhysicalMin) / (DigitalMax - DigitalMin))
        );
}
