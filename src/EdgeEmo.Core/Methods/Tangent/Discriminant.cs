using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// Ridge discriminant axes: one fewer than there are classes. The scatter is never formed, only applied, so time and
/// memory grow with seconds times features, whichever is the larger.
/// </summary>
internal static class Discriminant
{
    /// <summary>
    /// Seconds of one trial share its posture, contact and drift, and smoothing cannot average that away as it does the
    /// noise between seconds. So a trial's distance from its class counts this many times over.
    /// </summary>
    private const float TrialDriftWeight = 4;

    /// <summary>
    /// A trial also wanders within itself, which is all the drift that a single round shows. So the means of its parts
    /// count too.
    /// </summary>
    public const int WanderSeconds = 10;
    private const float WanderWeight = 3;

    /// <summary>Each expected shift adds this many times its square to the scatter of every second.</summary>
    private const float ShiftWeight = 2;

    /// <summary>
    /// The ridge for each feature, against a scatter that grows with the seconds: more data is shrunk less.
    /// </summary>
    private const float RidgePerFeature = 15;

    private const float LeastVariance = 1e-8f;
    private const float Tolerance = 1e-3f;
    private const int MostIterations = 80;

    /// <summary>An axis whose eigenvalue is below this share of the largest holds only rounding.</summary>
    private const double LeastEigenvalueShare = 1e-5;

    /// <summary>Overwrites the trials' vectors and the shifts. Gives no axis where the classes do not differ.</summary>
    /// <param name="shifts">Ways in which later signal may move whatever its class.</param>
    /// <param name="weights">How much each feature counts once all are standardised.</param>
    public static float[][] Fit(
        IReadOnlyList<TrialFeatures> trials,
        IReadOnlyList<float[]> shifts,
        float[] weights,
        CancellationToken stop
    )
    {
        float[][] wanders = [.. trials.SelectMany(trial => WandersOf(trial.Seconds))];
        var classes = trials.GroupBy(trial => trial.Class).OrderBy(group => group.Key).ToArray();
        var means = classes.Select(group => Mean([.. group.SelectMany(trial => trial.Seconds)])).ToArray();
        for (var i = 0; i < classes.Length; i++)
        {
            foreach (var trial in classes[i])
            {
                ToResiduals(trial.Seconds, means[i]);
            }
        }

        var residuals = trials.SelectMany(trial => trial.Seconds).ToArray();
        var centre = Mean(means);
        var scales = InverseDeviations(residuals);
        TensorPrimitives.Multiply(scales, weights, scales);
        foreach (var mean in means)
        {
            TensorPrimitives.Subtract(mean, centre, mean);
        }

        foreach (var shift in shifts)
        {
            TensorPrimitives.Multiply(shift, MathF.Sqrt(ShiftWeight * residuals.Length), shift);
        }

        float[][] scatter = [.. residuals, .. wanders, .. shifts];
        var ridge = RidgePerFeature * TensorPrimitives.SumOfSquares<float>(weights);
        ScaleEach(means, scales);
        ScaleEach(scatter, scales);
        var axes = Whiten(means, [.. means.Select(mean => Solve(scatter, ridge, mean, stop))]);
        ScaleEach(axes, scales);
        return axes;
    }

    public static float[] Mean(IReadOnlyList<float[]> vectors)
    {
        var mean = new float[vectors[0].Length];
        foreach (var vector in vectors)
        {
            TensorPrimitives.MultiplyAdd(vector, 1f / vectors.Count, mean, mean);
        }

        return mean;
    }

    private static void ScaleEach(float[][] vectors, float[] scales)
    {
        foreach (var vector in vectors)
        {
            TensorPrimitives.Multiply(vector, scales, vector);
        }
    }

    private static IEnumerable<float[]> WandersOf(IReadOnlyList<float[]> seconds)
    {
        var partCount = seconds.Count / WanderSeconds;
        if (partCount < 2)
        {
            yield break;
        }

        var whole = Mean(seconds);
        foreach (var part in seconds.Index().GroupBy(second => second.Index * partCount / seconds.Count))
        {
            var wander = Mean([.. part.Select(second => second.Item)]);
            TensorPrimitives.Subtract(wander, whole, wander);
            TensorPrimitives.Multiply(wander, WanderWeight * MathF.Sqrt(part.Count()), wander);
            yield return wander;
        }
    }

    private static void ToResiduals(IReadOnlyList<float[]> seconds, float[] classMean)
    {
        var shift = Mean(seconds);
        TensorPrimitives.Subtract(shift, classMean, shift);
        TensorPrimitives.Multiply(shift, TrialDriftWeight - 1, shift);
        TensorPrimitives.Subtract(shift, classMean, shift);
        foreach (var second in seconds)
        {
            TensorPrimitives.Add(second, shift, second);
        }
    }

    private static float[] InverseDeviations(float[][] residuals)
    {
        var squares = new float[residuals[0].Length];
        foreach (var residual in residuals)
        {
            TensorPrimitives.MultiplyAdd(residual, residual, squares, squares);
        }

        return [.. squares.Select(sum => 1 / MathF.Sqrt((sum / residuals.Length) + LeastVariance))];
    }

    // Conjugate gradients on (R'R + ridge) x = target. The strong ridge keeps the iterations few.
    private static float[] Solve(float[][] residuals, float ridge, float[] target, CancellationToken stop)
    {
        var solution = new float[target.Length];
        var product = new float[target.Length];
        float[] error = [.. target];
        float[] direction = [.. target];
        var errorSquared = TensorPrimitives.SumOfSquares<float>(error);
        var goal = errorSquared * Tolerance * Tolerance;
        for (var iteration = 0; iteration < MostIterations && errorSquared > goal; iteration++)
        {
            stop.ThrowIfCancellationRequested();
            TensorPrimitives.Multiply(direction, ridge, product);
            foreach (var residual in residuals)
            {
                TensorPrimitives.MultiplyAdd(residual, TensorPrimitives.Dot(residual, direction), product, product);
            }

            var step = errorSquared / TensorPrimitives.Dot(direction, product);
            TensorPrimitives.MultiplyAdd(direction, step, solution, solution);
            TensorPrimitives.MultiplyAdd(product, -step, error, error);
            var before = errorSquared;
            errorSquared = TensorPrimitives.SumOfSquares<float>(error);
            TensorPrimitives.MultiplyAdd(direction, errorSquared / before, error, direction);
        }

        return solution;
    }

    // Combines the solutions so that Euclidean distance along the axes is Mahalanobis distance under the ridged
    // scatter.
    private static float[][] Whiten(float[][] means, float[][] solutions)
    {
        var gram = Matrix<double>.Build.Dense(means.Length, means.Length, (i, j) =>
            TensorPrimitives.Dot(means[i], solutions[j])
        );
        var evd = (gram + gram.Transpose()).Evd(Symmetricity.Symmetric);
        var values = evd.D.Diagonal();
        var axes = new List<float[]>();
        for (var i = means.Length - 1; i > 0 && values[i] > LeastEigenvalueShare * values.Maximum(); i--)
        {
            var axis = new float[means[0].Length];
            for (var j = 0; j < solutions.Length; j++)
            {
                var weight = (float)(evd.EigenVectors[j, i] / Math.Sqrt(values[i]));
                TensorPrimitives.MultiplyAdd(solutions[j], weight, axis, axis);
            }

            axes.Add(axis);
        }

        return [.. axes];
    }
}
