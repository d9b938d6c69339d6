using System.Numerics.Tensors;
using EdgeEmo.Core.Methods.Tangent;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Matching;

/// <summary>
/// The ways in which a calibration's stretches differ from one another: by state, and by sitting. A signature is as
/// strange as what is left of it once any blend of those is taken out.
/// </summary>
/// <param name="Centre">The mean of the stretches' signatures.</param>
/// <param name="Directions">At most of unit length, and shorter where the stretches hardly differ.</param>
internal sealed record KnownVariation(float[] Centre, float[][] Directions)
{
    public const int MostStretches = 32;

    /// <summary>A mean square difference below this is mostly the noise of a stretch, and explains little.</summary>
    private const double Ridge = 0.02;

    public static KnownVariation Of(IReadOnlyList<float[]> stretches)
    {
        var centre = Discriminant.Mean(stretches);
        var offsets = new float[stretches.Count][];
        for (var i = 0; i < offsets.Length; i++)
        {
            offsets[i] = new float[centre.Length];
            TensorPrimitives.Subtract(stretches[i], centre, offsets[i]);
        }

        // With L L' the offsets' products plus the ridge, the rows of L^-1 times the offsets give a ridge regression.
        var products = Matrix<double>.Build.Dense(offsets.Length, offsets.Length, (i, j) =>
            TensorPrimitives.Dot(offsets[i], offsets[j]) + (i == j ? Ridge * centre.Length : 0)
        );
        var factor = products.Cholesky().Factor;
        for (var i = 0; i < offsets.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                TensorPrimitives.MultiplyAdd(offsets[j], (float)-factor[i, j], offsets[i], offsets[i]);
            }

            TensorPrimitives.Divide(offsets[i], (float)factor[i, i], offsets[i]);
        }

        return new KnownVariation(centre, offsets);
    }

    public static KnownVariation Read(BinaryReader reader, int length)
    {
        var centre = reader.ReadFinite(length);
        var directions = new float[reader.ReadCount(1, MostStretches)][];
        for (var i = 0; i < directions.Length; i++)
        {
            directions[i] = reader.ReadFinite(length);
        }

        return new KnownVariation(centre, directions);
    }

    /// <summary>The root mean square of what <see cref="RemoveFrom"/> left.</summary>
    public static float SizeOf(ReadOnlySpan<float> rest) => TensorPrimitives.Norm(rest) / MathF.Sqrt(rest.Length);

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<float>(Centre);
        writer.Write(Directions.Length);
        foreach (var direction in Directions)
        {
            writer.WriteArray<float>(direction);
        }
    }

    public void RemoveFrom(Span<float> signature)
    {
        TensorPrimitives.Subtract(signature, Centre, signature);
        Span<float> amounts = stackalloc float[MostStretches];
        for (var i = 0; i < Directions.Length; i++)
        {
            amounts[i] = Packed.Dot(Directions[i], signature);
        }

        for (var i = 0; i < Directions.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(Directions[i], -amounts[i], signature, signature);
        }
    }
}
