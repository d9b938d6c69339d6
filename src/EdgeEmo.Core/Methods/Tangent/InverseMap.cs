using System.Numerics;
using System.Numerics.Tensors;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// Maps a second's covariances C to -(C + M)^-1 less its mean over the calibration; see <see cref="TangentSpace"/>.
/// A lost electrode is left out of C, M and that mean alike, so it pulls toward no class.
/// </summary>
internal sealed class InverseMap
{
    private readonly int _channels;
    private readonly int _pairs;
    private readonly float[] _wholeReference;
    private readonly float[] _wholeCentre;
    private readonly float[] _corrections;
    private readonly float[] _reference;
    private readonly float[] _centre;
    private readonly float[] _pairScales;
    private readonly Vector4[] _shrinkages;
    private readonly Vector4[] _column;
    private ulong _lost;

    /// <param name="corrections">
    /// What each channel's signal is multiplied by, to undo a change of electrode gain.
    /// </param>
    public InverseMap(float[] reference, float[] centre, float[] corrections)
    {
        _channels = corrections.Length;
        _pairs = Packed.Length(corrections.Length);
        _wholeReference = reference;
        _wholeCentre = centre;
        _corrections = corrections;
        _reference = new float[reference.Length];
        _centre = new float[reference.Length];
        _pairScales = new float[reference.Length];
        _shrinkages = new Vector4[reference.Length / SubBands.Lanes / _pairs];
        _column = new Vector4[_channels];
        LeaveOut(0);
    }

    /// <summary>For training, which finds the centre only afterwards.</summary>
    public static InverseMap Uncentred(float[] reference, int channels) =>
        new(reference, centre: new float[reference.Length], [.. Enumerable.Repeat(1f, channels)]);

    /// <summary>For training, which uses the stand-ins of lost electrodes.</summary>
    public float[] Map(float[] covariances)
    {
        var inverse = new float[covariances.Length];
        Map(covariances, 0, inverse);
        return inverse;
    }

    public void Map(ReadOnlySpan<float> covariances, ulong badChannels, Span<float> inverse)
    {
        if (badChannels != _lost)
        {
            LeaveOut(badChannels);
        }

        TensorPrimitives.Multiply(covariances, _pairScales, inverse);
        for (var quartet = 0; quartet < _shrinkages.Length; quartet++)
        {
            var matrix = Quartet(inverse, quartet);
            var ridge = Packed.Trace(matrix, _channels) * _shrinkages[quartet];
            for (var channel = 0; channel < _channels; channel++)
            {
                matrix[Packed.IndexOf(channel, channel)] += IsLost(channel) ? Vector4.Zero : ridge;
            }

            var sum = Packed.Floats(matrix);
            TensorPrimitives.Add(sum, Packed.Floats(Quartet(_reference, quartet)), sum);
            Packed.Sweep(matrix, ~_lost, _column);
        }

        TensorPrimitives.Subtract(inverse, _centre, inverse);
    }

    private bool IsLost(int channel) => _lost.Has(channel);

    private Span<Vector4> Quartet(Span<float> values, int quartet) =>
        Packed.Vectors(values).Slice(quartet * _pairs, _pairs);

    private void LeaveOut(ulong lost)
    {
        _lost = lost;
        _wholeReference.CopyTo(_reference, 0);
        _wholeCentre.CopyTo(_centre, 0);
        for (var quartet = 0; quartet < _shrinkages.Length; quartet++)
        {
            var reference = Quartet(_reference, quartet);
            var centre = Quartet(_centre, quartet);
            var scales = Quartet(_pairScales, quartet);
            var wholeTrace = Packed.Trace(reference, _channels);

            // The inverse of a block is the Schur complement in the whole inverse.
            Packed.Sweep(centre, lost, _column);
            for (var row = 0; row < _channels; row++)
            {
                for (var column = 0; column <= row; column++)
                {
                    var pair = Packed.IndexOf(row, column);
                    scales[pair] = new Vector4((1 - TangentSpace.Shrinkage) * _corrections[row] * _corrections[column]);
                    if (IsLost(row) || IsLost(column))
                    {
                        scales[pair] = Vector4.Zero;
                        reference[pair] = Vector4.Zero;
                        centre[pair] = Vector4.Zero;
                    }
                }
            }

            // The electrodes that remain stand for the whole head's power in the proportion that they had in
            // calibration.
            var wholeOverRemaining = wholeTrace / Packed.Trace(reference, _channels);
            _shrinkages[quartet] =
                wholeOverRemaining * (TangentSpace.Shrinkage / (1 - TangentSpace.Shrinkage) / _channels);
        }
    }
}
