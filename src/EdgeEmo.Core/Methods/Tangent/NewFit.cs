using System.Numerics;
using System.Numerics.Tensors;
using EdgeEmo.Core.Classifiers;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// How the tangent vectors would move if the headset were put on again: an electrode louder, an electrode noisier, or
/// noise in the reference. One sitting shows none of this, and the axes should lean on it as little as they can.
/// </summary>
internal sealed class NewFit
{
    private const int SampledSeconds = 12;

    /// <summary>Of an electrode's amplitude.</summary>
    private const float Gain = 1.35f;

    /// <summary>Of the mean power in each band.</summary>
    private const float NoiseShare = 0.3f;

    private readonly TangentSpace _space;
    private readonly InverseMap _map;
    private readonly int _channels;
    private readonly float[][] _sample;
    private readonly float[] _unchanged;

    public NewFit(TangentSpace space, int channels, IReadOnlyList<float[]> covariances)
    {
        _space = space;
        _channels = channels;
        _map = InverseMap.Uncentred(space.Reference, channels);
        _sample = Thinning.Evenly(covariances, SampledSeconds);
        _unchanged = Discriminant.Mean([.. _sample.Select(_map.Map)]);
    }

    private delegate void Change(Span<Vector4> matrix, ReadOnlySpan<Vector4> reference);

    /// <summary>How many tangent vectors it holds at once.</summary>
    public static int MostVectors(int channels) => (2 * channels) + SampledSeconds + 4;

    public List<float[]> Shifts(CancellationToken stop)
    {
        List<float[]> shifts = [ShiftOf(AddCommonNoise)];
        foreach (var channel in Enumerable.Range(0, _channels))
        {
            stop.ThrowIfCancellationRequested();
            var own = Packed.IndexOf(channel, channel);
            shifts.Add(ShiftOf((matrix, _) => Amplify(matrix, channel)));
            shifts.Add(ShiftOf((matrix, reference) => matrix[own] += NoiseShare * reference[own]));
        }

        return shifts;
    }

    private void Amplify(Span<Vector4> matrix, int channel)
    {
        for (var other = 0; other < _channels; other++)
        {
            matrix[Packed.IndexOf(channel, other)] *= other == channel ? Gain * Gain : Gain;
        }
    }

    private void AddCommonNoise(Span<Vector4> matrix, ReadOnlySpan<Vector4> reference)
    {
        var noise = Packed.Trace(reference, _channels) * (NoiseShare / _channels);
        foreach (ref var value in matrix)
        {
            value += noise;
        }
    }

    private float[] ShiftOf(Change change)
    {
        var pairs = Packed.Length(_channels);
        var reference = Packed.Vectors(_space.Reference);
        var shift = new float[_unchanged.Length];
        var changed = new float[shift.Length];
        var inverse = new float[shift.Length];
        foreach (var covariances in _sample)
        {
            covariances.CopyTo(changed, 0);
            for (var start = 0; start < reference.Length; start += pairs)
            {
                change(Packed.Vectors(changed).Slice(start, pairs), reference.Slice(start, pairs));
            }

            _map.Map(changed, 0, inverse);
            TensorPrimitives.MultiplyAdd(inverse, 1f / _sample.Length, shift, shift);
        }

        TensorPrimitives.Subtract(shift, _unchanged, shift);
        _space.ToTangent(shift);
        return shift;
    }
}
