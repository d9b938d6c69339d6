using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// One sample of an <see cref="EegPiece"/>, as floats in a row: the channel whose contact was measured, that contact,
/// the electrodes, then motion.
/// </summary>
internal readonly ref struct EegRow(Span<float> values, int electrodes)
{
    private const int ContactChannelAt = 0;
    private const int ContactQualityAt = 1;
    private const int ElectrodesAt = 2;

    /// <summary>Stands in place of the contact channel for a sample that was lost.</summary>
    private const float Lost = -2;

    private readonly Span<float> _values = values;

    /// <summary>A lost sample has no other values.</summary>
    public bool IsLost => _values[ContactChannelAt] == Lost;

    /// <summary>The channel whose contact was measured with this sample, or -1.</summary>
    public int ContactChannel => (int)_values[ContactChannelAt];

    public int ContactRawQuality => (int)_values[ContactQualityAt];

    public Span<float> Microvolts => _values.Slice(ElectrodesAt, electrodes);

    public Span<float> Motion => _values[(ElectrodesAt + electrodes)..];

    public static int LengthFor(StreamFormat format) =>
        ElectrodesAt + format.Montage.Count + format.MotionChannels.Count;

    public void MarkLost() => _values[ContactChannelAt] = Lost;

    public void CopyFrom(in SampleFrame frame)
    {
        _values[ContactChannelAt] = frame.ContactChannel;
        _values[ContactQualityAt] = frame.ContactRawQuality;
        frame.Microvolts[..electrodes].CopyTo(Microvolts);
        var motion = Motion;
        for (var channel = 0; channel < motion.Length; channel++)
        {
            motion[channel] = frame.Motion[channel];
        }
    }
}
