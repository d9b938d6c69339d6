using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Linear discriminant analysis with Ledoit-Wolf shrinkage and equal priors. The scores are the posteriors.
/// </summary>
/// <param name="classes">Those that had seconds to learn from.</param>
/// <param name="weights">Shape (classes, features), for features less <paramref name="centre"/>.</param>
internal sealed class LinearDiscriminant(Shape shape, int[] classes, float[] centre, float[] weights, float[] biases)
    : Classifier(shape)
{
    // A feature that never varies would leave the matrix singular, so the diagonal gets a share of its mean, and a
    // floor.
    private const double RidgeShare = 1e-9;
    private const double LeastRidge = 1e-18;

    private const double LeastDeviation = 1e-12;

    public static LinearDiscriminant Fit(Samples samples, CancellationToken stop)
    {
        var classes = samples.PresentClasses();
        var pooled = Matrix<double>.Build.Dense(samples.FeatureCount, samples.FeatureCount);
        var means = Matrix<double>.Build.Dense(samples.FeatureCount, classes.Length);
        foreach (var (index, @class) in classes.Index())
        {
            stop.ThrowIfCancellationRequested();
            var rows = samples.FeaturesOf(@class);
            double[][] columns =
            [
                .. Enumerable
                    .Range(0, samples.FeatureCount)
                    .Select(feature => Array.ConvertAll(rows, row => (double)row[feature])),
            ];
            means.SetColumn(index, Array.ConvertAll(columns, column => column.Average()));
            pooled += ShrunkCovariance(columns) * rows.Length / samples.All.Length;
        }

        pooled.SetDiagonal(pooled.Diagonal() + (RidgeShare * pooled.Trace() / pooled.RowCount) + LeastRidge);
        var centre = means.RowSums() / classes.Length;
        means.MapIndexedInplace((feature, _, mean) => mean - centre[feature]);
        var weights = pooled.Cholesky().Solve(means);
        var biases = weights.PointwiseMultiply(means).ColumnSums() / -2;
        return new LinearDiscriminant(
            Shape.Of(Layout.LinearDiscriminant, samples),
            classes,
            Narrow(centre),
            Narrow(weights.ToColumnMajorArray()),
            Narrow(biases)
        );
    }

    public static LinearDiscriminant Read(BinaryReader reader)
    {
        var shape = Shape.Read(reader, Layout.LinearDiscriminant);
        var count = ModelBytes.Integer(reader, 1, shape.ClassCount);
        return new LinearDiscriminant(
            shape,
            ModelBytes.Integers(reader, count, 0, shape.ClassCount - 1),
            ModelBytes.Floats(reader, shape.FeatureCount),
            ModelBytes.Floats(reader, count * shape.FeatureCount),
            ModelBytes.Floats(reader, count)
        );
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores)
    {
        Span<float> centred = stackalloc float[features.Length];
        Span<float> odds = stackalloc float[classes.Length];
        TensorPrimitives.Subtract(features, centre, centred);
        for (var i = 0; i < odds.Length; i++)
        {
            var logOdds = TensorPrimitives.Dot(centred, weights.AsSpan(i * centred.Length, centred.Length)) + biases[i];
            odds[i] = float.IsFinite(logOdds) ? logOdds : float.MinValue;
        }

        var best = TensorPrimitives.Max(odds);
        foreach (ref var value in odds)
        {
            value = MathF.Exp(value - best);
        }

        var total = TensorPrimitives.Sum(odds);
        for (var i = 0; i < odds.Length; i++)
        {
            scores[classes[i]] += odds[i] / total;
        }
    }

    protected override void WriteBody(BinaryWriter writer)
    {
        ModelBytes.Write(writer, [classes.Length, .. classes]);
        ModelBytes.Write(writer, [.. centre, .. weights, .. biases]);
    }

    private static float[] Narrow(IEnumerable<double> values) => [.. values.Select(value => (float)value)];

    /// <summary>
    /// Ledoit and Wolf (2004), on standardized features, as scikit-learn applies it. Overwrites the columns.
    /// </summary>
    private static Matrix<double> ShrunkCovariance(double[][] columns)
    {
        var size = columns.Length;
        var count = columns[0].Length;
        var deviations = new double[size];
        for (var feature = 0; feature < size; feature++)
        {
            deviations[feature] = Standardize(columns[feature]);
        }

        var correlation = Matrix<double>.Build.Dense(size, size, (i, j) =>
            TensorPrimitives.Dot<double>(columns[i], columns[j]) / count
        );
        var meanVariance = correlation.Trace() / size;
        var squaredNorm = correlation.Enumerate().Sum(value => value * value);
        var distanceFromTarget = squaredNorm - (size * meanVariance * meanVariance);
        var fourthMoment = Enumerable
            .Range(0, count)
            .Average(row => Math.Pow(columns.Sum(column => column[row] * column[row]), 2));
        var shrinkage =
            distanceFromTarget > 0 ? Math.Clamp((fourthMoment - squaredNorm) / count / distanceFromTarget, 0, 1) : 0;
        double Shrunk(int i, int j, double value) =>
            ((1 - shrinkage) * value) + (i == j ? shrinkage * meanVariance : 0);
        return correlation.MapIndexed((i, j, value) => Shrunk(i, j, value) * deviations[i] * deviations[j]);
    }

    /// <summary>Gives the column mean 0 and deviation 1, in place, and returns the deviation that it had.</summary>
    private static double Standardize(double[] column)
    {
        TensorPrimitives.Subtract(column, column.Average(), column);
        var deviation = Math.Sqrt(TensorPrimitives.Dot<double>(column, column) / column.Length);
        deviation = deviation > LeastDeviation ? deviation : 1;
        TensorPrimitives.Divide(column, deviation, column);
        return deviation;
    }
}
