using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Sources;

/// <summary>What a source delivers, before any resampling.</summary>
/// <param name="Montage">The electrode of each channel.</param>
/// <param name="RateHz">Samples a second. The engine takes 64 to 2048, fractions too.</param>
public sealed record StreamFormat(Montage Montage, double RateHz)
{
    /// <summary>
    /// For a headset: each value is exactly <c>(float)(count / CountsPerMicrovolt)</c>, with a count from 0 to 65535.
    /// </summary>
    public double? CountsPerMicrovolt { get; init; }

    /// <summary>For a 16-bit file: each channel's steps, so that it can be written again without loss.</summary>
    public IReadOnlyList<ChannelScale>? Scales { get; init; }

    /// <summary>Whether the source calls <see cref="IEegSink.Contact"/>.</summary>
    public bool HasContact { get; init; }

    /// <summary>
    /// The names of the values that <see cref="IEegSink.Motion"/> gives; none where the source has no motion sensor.
    /// </summary>
    public IReadOnlyList<string> MotionChannels { get; init; } = [];
}
