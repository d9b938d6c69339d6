using System.Numerics;
using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace EdgeEmo.Core.Cleaning;

/// <summary>
/// One fixed matrix that takes out the blinks, eye movements and muscle that ICA found in the training trials.
/// Immutable.
/// </summary>
internal sealed class ArtefactFilter
{
    private const int Version = 1;
    private const int LeastChannels = 4;
    private const int LeastSeconds = 20;
    private const double GreatestRemovedShare = 1 / 3.0;

    // P7, P8 and all behind them, where alpha is strongest.
    private const double BackOfHeadY = -0.45;
    private const double GreatestAlphaChange = 0.04;

    private readonly int _channelCount;
    private readonly float[] _weights;
    private readonly Vector<float>[] _columns;
    private readonly int[] _removedCounts;

    /// <param name="weights">Shape (input channels, output channels).</param>
    private ArtefactFilter(int channelCount, float[] weights, int[] removedCounts)
    {
        _channelCount = channelCount;
        _weights = weights;
        _removedCounts = removedCounts;
        _columns = new Vector<float>[Lanes.VectorsFor(channelCount) * channelCount];
        var columns = Columns.Floats(_columns);
        foreach (var (index, weight) in weights.Index())
        {
            var (input, output) = Math.DivRem(index, channelCount);
            columns[Columns.PlaceOf(output, input, channelCount)] = weight;
        }
    }

    /// <summary>One sentence on what was removed.</summary>
    public string Note
    {
        get
        {
            if (_channelCount < LeastChannels)
            {
                return $"ICA needs at least {LeastChannels} electrodes, so it removed nothing.";
            }

            if (_removedCounts.Sum() == 0)
            {
                return "ICA found no artefact to remove.";
            }

            return $"ICA removed these components: {_removedCounts[(int)Artefact.Blink]} of blinks, "
                + $"{_removedCounts[(int)Artefact.EyeMovement]} of eye movement, "
                + $"{_removedCounts[(int)Artefact.Muscle]} of muscle.";
        }
    }

    /// <param name="trials">Each trial's usable windows, in order.</param>
    public static ArtefactFilter Fit(
        Montage montage,
        IEnumerable<IEnumerable<EegWindow>> trials,
        CancellationToken stop
    )
    {
        var matrix = Matrix.Build.DenseIdentity(montage.Count);
        var removedCounts = new int[Enum.GetValues<Artefact>().Length];
        var excerpt = IcaExcerpt.Collect(montage, trials, stop);
        if (montage.Count >= LeastChannels && excerpt.Seconds >= LeastSeconds)
        {
            var alpha = FastIca.MeanProducts(excerpt.Alpha, excerpt.Alpha);
            var artefacts =
                from component in FastIca.Separate(excerpt.Broadband, stop)
                let kind = ArtefactJudge.Judge(component, montage)
                where kind is not null
                orderby kind == Artefact.Muscle, component.Pattern.L2Norm() descending
                select (component, kind.Value);
            foreach (var (component, kind) in artefacts)
            {
                if (removedCounts.Sum() >= GreatestRemovedShare * montage.Count)
                {
                    break;
                }

                if (TrySubtract(matrix, component, montage, alpha))
                {
                    removedCounts[(int)kind]++;
                }
            }
        }

        var weights = Array.ConvertAll(matrix.ToColumnMajorArray(), weight => (float)weight);
        return new ArtefactFilter(montage.Count, weights, removedCounts);
    }

    public static ArtefactFilter Read(BinaryReader reader, Montage montage)
    {
        ModelBytes.Integer(reader, Version, Version);
        var count = ModelBytes.Integer(reader, montage.Count, montage.Count);
        return new ArtefactFilter(
            count,
            ModelBytes.Floats(reader, count * count),
            ModelBytes.Integers(reader, Enum.GetValues<Artefact>().Length, 0, count)
        );
    }

    public void Write(BinaryWriter writer)
    {
        ModelBytes.Write(writer, Version, _channelCount);
        ModelBytes.Write(writer, _weights);
        ModelBytes.Write(writer, _removedCounts);
    }

    /// <summary>The output may be the input.</summary>
    public void Apply(EegWindow input, EegWindow output)
    {
        Span<Vector<float>> cleaned = stackalloc Vector<float>[Lanes.VectorsFor(_channelCount)];
        var target = Lanes.Of(output.Microvolts);
        for (var index = 0; index < EegWindow.RateHz; index++)
        {
            var sample = input.Sample(index);
            for (var column = 0; column < cleaned.Length; column++)
            {
                var weights = _columns.AsSpan(column * sample.Length, sample.Length);
                var sum = Vector<float>.Zero;
                for (var channel = 0; channel < sample.Length; channel++)
                {
                    sum = Vector.MultiplyAddEstimate(weights[channel], new Vector<float>(sample[channel]), sum);
                }

                cleaned[column] = sum;
            }

            for (var column = 0; column < cleaned.Length; column++)
            {
                target[(index * output.Stride / Vector<float>.Count) + column] = cleaned[column];
            }
        }

        output.BadChannels = input.BadChannels;
    }

    /// <summary>
    /// No component is pure artefact, so an electrode at the back of the head is spared where its alpha power would
    /// change. False, with nothing subtracted, when that is the electrode where the component is strongest.
    /// </summary>
    private static bool TrySubtract(Matrix matrix, Component component, Montage montage, Matrix alpha)
    {
        var next = matrix - component.Pattern.OuterProduct(component.Filter);
        bool IsSpared(int channel)
        {
            var before = alpha[channel, channel];
            var after = next.Row(channel) * alpha * next.Row(channel);
            return montage[channel].Y < BackOfHeadY && Math.Abs(after - before) > GreatestAlphaChange * before;
        }

        if (IsSpared(component.Pattern.AbsoluteMaximumIndex()))
        {
            return false;
        }

        foreach (var channel in Enumerable.Range(0, montage.Count).Where(channel => !IsSpared(channel)))
        {
            matrix.SetRow(channel, next.Row(channel));
        }

        return true;
    }
}
