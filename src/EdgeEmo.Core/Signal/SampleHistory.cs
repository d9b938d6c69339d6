using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// The latest source samples, for interpolation. A lost value repeats the one before, so that it cannot spread.
/// </summary>
internal sealed class SampleHistory(SincKernel kernel, int channels)
{
    // For each vector of channels, its samples in a ring that is stored twice, so that the latest always lie side by
    // side.
    private readonly Vector<float>[][] _rings =
    [
        .. Enumerable.Range(0, Lanes.VectorsFor(channels)).Select(_ => new Vector<float>[2 * kernel.Taps]),
    ];
    private readonly ulong[] _lostChannels = new ulong[kernel.Taps];
    private readonly float[] _incoming = new float[Lanes.VectorsFor(channels) * Vector<float>.Count];
    private int _oldest;
    private bool _isStarted;

    public void Reset() => _isStarted = false;

    public void Add(ReadOnlySpan<float> sample)
    {
        sample.CopyTo(_incoming);
        var incoming = Lanes.Of(_incoming);
        var taps = _lostChannels.Length;
        var lost = 0UL;
        for (var column = 0; column < incoming.Length; column++)
        {
            var ring = _rings[column];
            var value = incoming[column];
            var isReceived = Vector.LessThan(Vector.Abs(value), new Vector<float>(Lanes.LargestMicrovolts));
            if (isReceived != Vector<int>.AllBitsSet)
            {
                value = Vector.ConditionalSelect(isReceived, value, ring[_oldest + taps - 1]);
                lost |= ClearLanes(isReceived) << (column * Vector<float>.Count);
            }

            ring[_oldest] = value;
            ring[_oldest + taps] = value;
            if (!_isStarted)
            {
                Array.Fill(ring, value);
            }
        }

        _lostChannels[_oldest] = lost;
        if (!_isStarted)
        {
            Array.Fill(_lostChannels, lost);
            _isStarted = true;
        }

        _oldest = _oldest + 1 == taps ? 0 : _oldest + 1;
    }

    /// <summary>Writes one padded row, with NaN where the nearest source sample was lost.</summary>
    public void Interpolate(double fraction, Span<float> row)
    {
        var weights = kernel.For(fraction);
        for (var column = 0; column < _rings.Length; column++)
        {
            Lanes.Of(row)[column] = Convolve(weights, _rings[column].AsSpan(_oldest, weights.Length));
        }

        var middle = _oldest + (weights.Length / 2);
        var lost = _lostChannels[middle < weights.Length ? middle : middle - weights.Length];
        while (lost != 0)
        {
            var channel = BitOperations.TrailingZeroCount(lost);
            row[channel] = float.NaN;
            lost &= ~ChannelMask.Of(channel);
        }
    }

    private static ulong ClearLanes(Vector<int> mask)
    {
        var lanes = 0UL;
        for (var lane = 0; lane < Vector<int>.Count; lane++)
        {
            lanes |= mask[lane] == 0 ? 1UL << lane : 0;
        }

        return lanes;
    }

    private static Vector<float> Convolve(ReadOnlySpan<float> weights, ReadOnlySpan<Vector<float>> samples)
    {
        // Four sums, so that none waits for its own last result. Slicing the spans lets the compiler drop the bounds
        // checks.
        var a = Vector<float>.Zero;
        var b = Vector<float>.Zero;
        var c = Vector<float>.Zero;
        var d = Vector<float>.Zero;
        while (weights.Length >= 4 && samples.Length >= 4)
        {
            a = Vector.MultiplyAddEstimate(new Vector<float>(weights[0]), samples[0], a);
            b = Vector.MultiplyAddEstimate(new Vector<float>(weights[1]), samples[1], b);
            c = Vector.MultiplyAddEstimate(new Vector<float>(weights[2]), samples[2], c);
            d = Vector.MultiplyAddEstimate(new Vector<float>(weights[3]), samples[3], d);
            weights = weights[4..];
            samples = samples[4..];
        }

        return a + b + (c + d);
    }
}
