using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Sources;

/// <summary>How a channel's stored integers map to microvolts, as in an EDF header.</summary>
/// <param name="PhysicalMin">The microvolts that <paramref name="DigitalMin"/> stands for.</param>
/// <param name="PhysicalMax">The microvolts that <paramref name="DigitalMax"/> stands for.</param>
/// <param name="DigitalMin">The lowest stored integer.</param>
/// <param name="DigitalMax">The highest stored integer.</param>
public sealed record ChannelScale(double PhysicalMin, double PhysicalMax, int DigitalMin, int DigitalMax)
{
    /// <summary>The value of a stored integer, on the straight line through both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ToMicrovolts(int digital)
    {
        var aboveMin = (double)(digital - DigitalMin) * (PhysicalMax - PhysicalMin) / (DigitalMax - DigitalMin);
        return (float)(PhysicalMin + aboveMin);
    }
}
