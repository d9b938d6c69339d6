namespace EdgeEmo.Core.Signal;

/// <summary>
/// One second of EEG at the working rate. Its owner fills it again each second, so copy what you keep.
/// </summary>
public sealed class EegWindow(Montage montage)
{
    /// <summary>The working rate, and so the number of samples in a window.</summary>
    public const int RateHz = 128;

    /// <summary>The widest vector holds this many floats.</summary>
    private const int StrideStep = 16;

    /// <summary>The electrode of each channel.</summary>
    public Montage Montage { get; } = montage;

    /// <summary>
    /// Floats from one sample to the next: the channels, then zeros up to a multiple of 16, so that vectors fit.
    /// </summary>
    public int Stride { get; } = StrideOf(montage);

    /// <summary>Shape (128 samples, <see cref="Stride"/>).</summary>
    public float[] Microvolts { get; } = new float[RateHz * StrideOf(montage)];

    /// <summary>Bit i is set when channel i carried no usable EEG in this second.</summary>
    public ulong BadChannels { get; set; }

    /// <summary>One value for each channel, in microvolts, at the sample with this index, from 0 to 127.</summary>
    public Span<float> Sample(int index) => Microvolts.AsSpan(index * Stride, Montage.Count);

    /// <summary>Copies whole samples without padding in, from this index on, and returns how many they are.</summary>
    internal int Fill(int index, ReadOnlySpan<float> samples)
    {
        var channels = Montage.Count;
        var stride = Stride;
        var rows = Microvolts.AsSpan(index * stride);
        var count = samples.Length / channels;
        for (var sample = 0; sample < count; sample++)
        {
            samples.Slice(sample * channels, channels).CopyTo(rows[(sample * stride)..]);
        }

        return count;
    }

    internal static int StrideOf(Montage montage) => (montage.Count + StrideStep - 1) / StrideStep * StrideStep;
}
