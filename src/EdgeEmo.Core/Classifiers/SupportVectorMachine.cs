using System.Numerics.Tensors;

namespace EdgeEmo.Core.Classifiers;

/// <summary>One machine for each pair of classes; the class that wins most pairs gets the whole score.</summary>
/// <param name="classes">
/// Those that had seconds to learn from. Pairs run (0, 1), (0, 2) ... (1, 2) ... through this list.
/// </param>
/// <param name="gamma">
/// Of the Gaussian kernel, or 0 for a linear machine, which has no support vectors and weighs the features themselves.
/// </param>
/// <param name="supportVectors">Shape (vectors, features).</param>
/// <param name="weights">Shape (pairs, vectors), or (pairs, features).</param>
internal sealed class SupportVectorMachine(
    Shape shape,
    int[] classes,
    float gamma,
    float[] supportVectors,
    float[] weights,
    float[] biases
) : Classifier(shape)
{
    public const int MostSupportVectors = 2400;

    public static SupportVectorMachine Read(BinaryReader reader)
    {
        var shape = Shape.Read(reader, Layout.SupportVectorMachine);
        var count = ModelBytes.Integer(reader, 1, shape.ClassCount);
        var classes = ModelBytes.Integers(reader, count, 0, shape.ClassCount - 1);
        var vectorCount = ModelBytes.Integer(reader, 0, MostSupportVectors);
        var gamma = ModelBytes.Floats(reader, 1)[0];
        var pairCount = count * (count - 1) / 2;
        return new SupportVectorMachine(
            shape,
            classes,
            gamma,
            ModelBytes.Floats(reader, vectorCount * shape.FeatureCount),
            ModelBytes.Floats(reader, pairCount * (gamma > 0 ? vectorCount : shape.FeatureCount)),
            ModelBytes.Floats(reader, pairCount)
        );
    }

    /// <summary>Turns Euclidean distances into the values of the Gaussian kernel.</summary>
    public static void ToGaussian(Span<float> distances, float gamma)
    {
        // Stopping at exp(-60) keeps slow subnormal numbers out.
        const float LeastExponent = -60;
        foreach (ref var distance in distances)
        {
            distance = float.MaxNative(-gamma * distance * distance, LeastExponent);
        }

        TensorPrimitives.Exp(distances, distances);
    }

    public int Decide(ReadOnlySpan<float> features)
    {
        if (gamma <= 0)
        {
            return Winner(features);
        }

        Span<float> kernel = stackalloc float[supportVectors.Length / features.Length];
        for (var i = 0; i < kernel.Length; i++)
        {
            kernel[i] = TensorPrimitives.Distance(
                features,
                supportVectors.AsSpan(i * features.Length, features.Length)
            );
        }

        ToGaussian(kernel, gamma);
        return Winner(kernel);
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores) => scores[Decide(features)] = 1;

    protected override void WriteBody(BinaryWriter writer)
    {
        ModelBytes.Write(writer, [classes.Length, .. classes, supportVectors.Length / Shape.FeatureCount]);
        ModelBytes.Write(writer, [gamma, .. supportVectors, .. weights, .. biases]);
    }

    private int Winner(ReadOnlySpan<float> inputs)
    {
        Span<int> wins = stackalloc int[classes.Length];
        var pair = 0;
        var winner = 0;
        for (var first = 0; first < wins.Length; first++)
        {
            for (var second = first + 1; second < wins.Length; second++)
            {
                var pairWeights = weights.AsSpan(pair * inputs.Length, inputs.Length);
                var decision = TensorPrimitives.Dot(inputs, pairWeights) + biases[pair];
                wins[decision > 0 ? first : second]++;
                pair++;
            }

            // This class has now met every other.
            if (wins[first] > wins[winner])
            {
                winner = first;
            }
        }

        return classes[winner];
    }
}
