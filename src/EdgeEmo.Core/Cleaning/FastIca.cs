using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Cleaning;

/// <summary>A source of unit variance.</summary>
/// <param name="Filter">The weights that take it from the channels.</param>
/// <param name="Pattern">The microvolts that it gives each channel.</param>
internal sealed record Component(Vector<double> Filter, Vector<double> Pattern, float[] Activity);

/// <summary>
/// Symmetric FastICA with the tanh contrast (Hyvärinen 1999). It starts from the principal components, so it is
/// repeatable.
/// </summary>
internal static class FastIca
{
    // Artefacts are among the strongest sources, and a few minutes of EEG cannot separate more.
    private const int MostComponents = 24;
    private const int MostSamples = 12_000;
    private const int MostIterations = 100;
    private const double Tolerance = 1e-3;

    // A principal axis is dropped below this share of the largest variance, or below these square microvolts.
    private const double LeastVarianceShare = 1e-5;
    private const double LeastVariance = 1e-6;

    /// <param name="channels">Shape (channels, samples), high-passed so that the means are zero.</param>
    public static IReadOnlyList<Component> Separate(float[][] channels, CancellationToken stop)
    {
        // ICA ignores the order of the samples, and neighbouring ones say much the same.
        var spacing = (channels[0].Length + MostSamples - 1) / MostSamples;
        var sparse = Array.ConvertAll(channels, series =>
            Enumerable.Range(0, series.Length / spacing).Select(i => series[i * spacing]).ToArray()
        );
        var principal = MeanProducts(sparse, sparse).Evd(Symmetricity.Symmetric);
        var variances = principal.EigenValues.Real();
        var leastVariance = Math.Max(LeastVarianceShare * variances.Maximum(), LeastVariance);
        var kept = Enumerable
            .Range(0, channels.Length)
            .Reverse()
            .Where(axis => variances[axis] > leastVariance)
            .Take(MostComponents)
            .ToArray();
        if (kept.Length == 0)
        {
            return [];
        }

        var whitening = Matrix<double>.Build.DenseOfRowVectors(
            kept.Select(axis => principal.EigenVectors.Column(axis) / Math.Sqrt(variances[axis]))
        );
        var colouring = Matrix<double>.Build.DenseOfRowVectors(
            kept.Select(axis => principal.EigenVectors.Column(axis) * Math.Sqrt(variances[axis]))
        );
        var rotation = Rotate([.. whitening.EnumerateRows().Select(weights => Mix(weights, sparse))], stop);
        return
        [
            .. rotation
                .EnumerateRows()
                .Select(row => new Component(row * whitening, row * colouring, Mix(row * whitening, channels))),
        ];
    }

    /// <summary>The covariance of each series on the left with each on the right.</summary>
    public static Matrix<double> MeanProducts(float[][] left, float[][] right) =>
        Matrix<double>.Build.Dense(left.Length, right.Length, (i, j) =>
            TensorPrimitives.Dot(left[i], right[j]) / (double)left[i].Length
        );

    private static Matrix<double> Rotate(float[][] white, CancellationToken stop)
    {
        var rotation = Matrix<double>.Build.DenseIdentity(white.Length);
        var source = new float[white[0].Length];
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            stop.ThrowIfCancellationRequested();
            var next = Matrix<double>.Build.Dense(white.Length, white.Length);
            foreach (var (index, weights) in rotation.EnumerateRowsIndexed())
            {
                Mix(weights, white, source);
                Tanh(source);
                var meanSlope = 1 - (TensorPrimitives.SumOfSquares(source) / source.Length);
                next.SetRow(index, MeanProducts([source], white).Row(0) - (meanSlope * weights));
            }

            var polar = next.Svd();
            next = polar.U * polar.VT;
            var leastAgreement = next.PointwiseMultiply(rotation).RowSums().AbsoluteMinimum();
            rotation = next;
            if (1 - leastAgreement < Tolerance)
            {
                break;
            }
        }

        return rotation;
    }

    // Beyond 10 the result is 1, and the library's exponentials would overflow.
    private static void Tanh(Span<float> values)
    {
        TensorPrimitives.Clamp(values, -10f, 10f, values);
        TensorPrimitives.Tanh(values, values);
    }

    private static float[] Mix(Vector<double> weights, float[][] series, float[]? sum = null)
    {
        sum ??= new float[series[0].Length];
        Array.Clear(sum);
        for (var i = 0; i < series.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(series[i], (float)weights[i], sum, sum);
        }

        return sum;
    }
}
