using System.Runtime.CompilerServices;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>One slot of the ring between the source and the engine.</summary>
internal struct SampleFrame
{
    public const int MaxMotionChannels = 12;

    /// <summary>Set on the first sample of a stream, and on the first after a silence.</summary>
    public StreamFormat? Begins;

    /// <summary>Samples lost just before this one, by the radio or to a full ring.</summary>
    public long LostBefore;

    /// <summary>On the monotonic clock: when it was taken if the source knows that, or else when it came.</summary>
    public double AtSeconds;

    public ChannelValues Microvolts;

    /// <summary>The channel whose contact was measured with this sample, or -1.</summary>
    public int ContactChannel;

    public int ContactRawQuality;

    /// <summary>The latest readings of the format's motion channels.</summary>
    public MotionValues Motion;

    [InlineArray(Limits.Electrodes)]
    public struct ChannelValues
    {
        private float _first;
    }

    [InlineArray(MaxMotionChannels)]
    public struct MotionValues
    {
        private short _first;
    }
}
