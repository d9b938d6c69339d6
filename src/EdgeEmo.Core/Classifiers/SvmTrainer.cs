using System.Numerics.Tensors;

namespace EdgeEmo.Core.Classifiers;

/// <param name="Gamma">Of the Gaussian kernel; 0 asks for a linear machine.</param>
internal readonly record struct SvmSettings(double Cost, float Gamma);

/// <summary>Trains one two-class machine for each pair of classes.</summary>
internal static class SvmTrainer
{
    // A pair's kernel matrix then takes at most 16 MB, which the smallest Pi can spare.
    private const int MostSecondsPerClass = 1000;

    /// <summary>
    /// The cost of an error is weighted so that every class counts alike, however many seconds it has.
    /// </summary>
    public static SupportVectorMachine Fit(Samples samples, SvmSettings settings, CancellationToken stop)
    {
        var classes = samples.PresentClasses();
        samples = samples.Thin(Math.Min(MostSecondsPerClass, SupportVectorMachine.MostSupportVectors / classes.Length));
        var rows = Array.ConvertAll(samples.All, sample => sample.Features);
        var members = Array.ConvertAll(classes, @class =>
            Enumerable.Range(0, rows.Length).Where(i => samples.All[i].Class == @class).ToArray()
        );
        double CostOf(int index) => settings.Cost * rows.Length / (classes.Length * members[index].Length);

        var pairWeights = new List<float[]>();
        var biases = new List<float>();
        for (var first = 0; first < classes.Length; first++)
        {
            for (var second = first + 1; second < classes.Length; second++)
            {
                int[] both = [.. members[first], .. members[second]];
                var kernel = Kernel(Array.ConvertAll(both, i => rows[i]), settings.Gamma);
                var solution = new Smo(kernel, members[first].Length, CostOf(first), CostOf(second), stop);
                var weights = new float[rows.Length];
                for (var i = 0; i < both.Length; i++)
                {
                    weights[both[i]] = (float)solution.Weights[i];
                }

                pairWeights.Add(weights);
                biases.Add(solution.Bias);
            }
        }

        var shape = Shape.Of(Layout.SupportVectorMachine, samples);
        if (settings.Gamma <= 0)
        {
            float[] featureWeights = [.. pairWeights.SelectMany(weights => WeightedSum(rows, weights))];
            return new SupportVectorMachine(shape, classes, gamma: 0, supportVectors: [], featureWeights, [.. biases]);
        }

        var support = Enumerable
            .Range(0, rows.Length)
            .Where(i => pairWeights.Exists(weights => weights[i] != 0))
            .ToArray();
        float[] supportVectors = [.. support.SelectMany(i => rows[i])];
        float[] supportWeights = [.. pairWeights.SelectMany(weights => Array.ConvertAll(support, i => weights[i]))];
        return new SupportVectorMachine(shape, classes, settings.Gamma, supportVectors, supportWeights, [.. biases]);
    }

    private static float[][] Kernel(float[][] rows, float gamma)
    {
        var kernel = Array.ConvertAll(rows, _ => new float[rows.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                kernel[i][j] =
                    gamma > 0 ? TensorPrimitives.Distance(rows[i], rows[j]) : TensorPrimitives.Dot(rows[i], rows[j]);
            }

            if (gamma > 0)
            {
                SupportVectorMachine.ToGaussian(kernel[i].AsSpan(0, i + 1), gamma);
            }

            for (var j = 0; j < i; j++)
            {
                kernel[j][i] = kernel[i][j];
            }
        }

        return kernel;
    }

    private static float[] WeightedSum(float[][] rows, float[] weights)
    {
        var sum = new float[rows[0].Length];
        for (var i = 0; i < rows.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(rows[i], weights[i], sum, sum);
        }

        return sum;
    }
}
