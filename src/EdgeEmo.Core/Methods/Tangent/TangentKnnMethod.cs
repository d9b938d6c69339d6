using System.Numerics.Tensors;
using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>Band covariances, their tangent vectors, a ridge projection, then nearest neighbours in int8.</summary>
public sealed class TangentKnnMethod : IMethod
{
    /// <summary>
    /// The vote reaches over half of the points, and with more classes than this over two classes' worth.
    /// </summary>
    private const int ClassesInReach = 4;

    /// <summary>The int8 grid spans this many deviations of the widest axis to either side.</summary>
    private const float GridDeviations = 4;

    /// <summary>A trial's first seconds belong to the state before it. A short one loses a third at most.</summary>
    private const int ChangeoverSeconds = 3;

    /// <summary>An electrode's own power lasts between sittings better than its covariance with another.</summary>
    private const float PowerWeight = 1.4f;

    /// <summary><c>tangent-knn</c>.</summary>
    public string Name => MethodOptions.DefaultMethod;

    /// <summary>False: a blink cannot dominate its features, which are bounded.</summary>
    public bool UsesIcaByDefault => false;

    /// <summary>A second longer than the others': more right answers, at a median lag that stays under 6 s.</summary>
    public double HalfLifeSeconds => 4;

    /// <summary>
    /// The more classes share a vote, the more it understates the hit rate. Measured for two to four.
    /// </summary>
    public float Sharpness(int classCount) => 1.5f * MathF.Log2(Math.Clamp(classCount, 2, ClassesInReach));

    /// <summary>
    /// The covariance of each pair of electrodes in each band, in square microvolts. The method has no variants.
    /// </summary>
    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options)
    {
        if (options.Variants is [var variant, ..])
        {
            throw new InputException(
                $"{Name} has no variants, and {Names.Quote(variant)} was asked for: leave it out."
            );
        }

        if (options.Neighbours < 1)
        {
            throw new InputException($"{Name} cannot vote with {options.Neighbours} neighbours: use 1 or more.");
        }

        return new CovarianceExtractor(montage, SubBands.Covering(options.Bands));
    }

    /// <summary>
    /// Learns the mean covariance, one axis fewer than there are classes, and up to 128 seconds of each class to vote.
    /// </summary>
    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop)
    {
        var trials = data.Trials.Where(trial => trial.Seconds.Count > 0).ToArray();
        if (trials.Length == 0)
        {
            throw new InputException(
                $"{Name} has no usable second to learn from: record trials of 2 s or more with good contact."
            );
        }

        var channels = data.Montage.Count;
        float[][] covariances = [.. trials.SelectMany(trial => trial.Seconds)];
        var space = new TangentSpace(channels, covariances);
        var inverses = Invert(trials, InverseMap.Uncentred(space.Reference, channels), stop);
        var centre = Discriminant.Mean([.. inverses.SelectMany(trial => trial.Seconds)]);
        var voters = Enumerable.Range(0, data.ClassCount).Select(label => VotersOf(inverses, label, centre)).ToArray();
        foreach (var inverse in inverses.SelectMany(trial => trial.Seconds))
        {
            stop.ThrowIfCancellationRequested();
            space.ToTangent(inverse);
        }

        var shifts = new NewFit(space, channels, covariances).Shifts(stop);
        var axes = Discriminant.Fit(inverses, shifts, FeatureWeights(channels, centre.Length), stop);
        foreach (var axis in axes)
        {
            space.Fold(axis);
        }

        var coordinates = FitToGrid(axes, [.. voters.SelectMany(points => points)]);
        int[] classSizes = [.. voters.Select(points => points.Length)];
        var neighbours = options.Neighbours ?? DefaultNeighbours([.. classSizes.Where(size => size > 0)]);
        return new TangentClassifier(
            space.Reference,
            centre,
            [.. Enumerable.Repeat(1f, channels)],
            axes,
            new QuantizedNeighbours(classSizes, coordinates, neighbours),
            PowerProfile.Of(channels, trials),
            ClassSpread(classSizes, coordinates)
        );
    }

    /// <inheritdoc/>
    public IClassifier ReadClassifier(BinaryReader reader) => TangentClassifier.Read(reader);

    // A new round lands between the calibration's clusters, where a few neighbours would all be of one class by luck.
    private static int DefaultNeighbours(int[] classSizes) =>
        Math.Max(1, classSizes.Sum() * Math.Min(classSizes.Length, ClassesInReach) / classSizes.Length / 2);

    private static TrialFeatures[] Invert(TrialFeatures[] trials, InverseMap map, CancellationToken stop)
    {
        float[] InverseOf(float[] covariances)
        {
            stop.ThrowIfCancellationRequested();
            return map.Map(covariances);
        }

        IEnumerable<float[]> Settled(IReadOnlyList<float[]> seconds) =>
            seconds.Skip(Math.Min(ChangeoverSeconds, seconds.Count / 3));

        return [.. trials.Select(trial => trial with { Seconds = [.. Settled(trial.Seconds).Select(InverseOf)] })];
    }

    private static float[] FeatureWeights(int channels, int featureCount)
    {
        float[] weights = [.. Enumerable.Repeat(1f, featureCount)];
        for (var band = 0; band < featureCount / Packed.Length(channels); band++)
        {
            for (var channel = 0; channel < channels; channel++)
            {
                weights[CovarianceExtractor.PowerIndex(band, channel, channels)] = PowerWeight;
            }
        }

        return weights;
    }

    /// <summary>The root mean square distance of the classes' means from the centre: one grid step at least.</summary>
    private static float ClassSpread(int[] classSizes, sbyte[][] coordinates)
    {
        var squaredDistances = new List<double>();
        var start = 0;
        foreach (var size in classSizes.Where(size => size > 0))
        {
            var means = coordinates.Select(axis => axis.Skip(start).Take(size).Average(value => (int)value));
            squaredDistances.Add(means.Sum(mean => mean * mean));
            start += size;
        }

        return (float)Math.Max(1, Math.Sqrt(squaredDistances.Average()));
    }

    private static float[][] VotersOf(TrialFeatures[] inverses, int label, float[] centre)
    {
        float[] Centred(float[] inverse)
        {
            var centred = new float[inverse.Length];
            TensorPrimitives.Subtract(inverse, centre, centred);
            return centred;
        }

        var seconds = inverses.Where(trial => trial.Class == label).SelectMany(trial => trial.Seconds).ToArray();
        return [.. Thinning.Evenly(seconds, QuantizedNeighbours.MostPointsPerClass).Select(Centred)];
    }

    // Scales all axes alike, in place, and returns the points on each.
    private static sbyte[][] FitToGrid(float[][] axes, float[][] points)
    {
        var projections = Array.ConvertAll(axes, axis =>
            Array.ConvertAll(points, point => TensorPrimitives.Dot(axis, point))
        );
        var deviation = projections
            .Select(values => TensorPrimitives.Norm(values) / MathF.Sqrt(values.Length))
            .DefaultIfEmpty()
            .Max();
        var scale = deviation > 0 ? sbyte.MaxValue / (GridDeviations * deviation) : 0;
        foreach (var axis in axes)
        {
            TensorPrimitives.Multiply(axis, scale, axis);
        }

        sbyte OnGrid(float value) => QuantizedNeighbours.Quantize(value * scale);
        return Array.ConvertAll(projections, values => Array.ConvertAll(values, OnGrid));
    }
}
