using System.Numerics.Tensors;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Solves a two-class SVM by sequential minimal optimization, with the second-order choice of Fan, Chen and Lin (2005).
/// </summary>
internal sealed class Smo
{
    private const float Tolerance = 1e-3f;
    private const float LeastCurvature = 1e-12f;

    // Rounding can keep a degenerate problem from ever meeting the tolerance, so the steps are limited.
    private const int StepsForAnyProblem = 10_000;
    private const int StepsPerSecond = 100;

    private readonly float[][] _kernel;
    private readonly float[] _diagonal;
    private readonly double[] _lower;
    private readonly double[] _upper;

    // Each second's target, 1 or -1, less its decision value without the bias.
    private readonly float[] _residuals;

    /// <summary>The first <paramref name="positiveCount"/> rows of the kernel are the positive class.</summary>
    public Smo(float[][] kernel, int positiveCount, double positiveCost, double negativeCost, CancellationToken stop)
    {
        var rows = Enumerable.Range(0, kernel.Length).ToArray();
        _kernel = kernel;
        _diagonal = Array.ConvertAll(rows, i => kernel[i][i]);
        _lower = Array.ConvertAll(rows, i => i < positiveCount ? 0 : -negativeCost);
        _upper = Array.ConvertAll(rows, i => i < positiveCount ? positiveCost : 0);
        _residuals = Array.ConvertAll(rows, i => i < positiveCount ? 1f : -1f);
        Weights = new double[kernel.Length];

        var mostSteps = StepsForAnyProblem + (StepsPerSecond * kernel.Length);
        for (var step = 0; step < mostSteps; step++)
        {
            if (!TryStep())
            {
                break;
            }

            stop.ThrowIfCancellationRequested();
        }

        Bias = BiasOf(rows);
    }

    /// <summary>Each second's multiplier, with its class's sign.</summary>
    public double[] Weights { get; }

    public float Bias { get; }

    private bool CanRise(int i) => Weights[i] < _upper[i];

    private bool CanFall(int i) => Weights[i] > _lower[i];

    private float BiasOf(int[] rows)
    {
        var onMargin = Array.FindAll(rows, i => CanRise(i) && CanFall(i));
        if (onMargin.Length > 0)
        {
            return onMargin.Average(i => _residuals[i]);
        }

        var highest = rows.Where(CanRise).Max(i => _residuals[i]);
        var lowest = rows.Where(CanFall).Min(i => _residuals[i]);
        return (highest + lowest) / 2;
    }

    /// <summary>
    /// Moves weight between the two seconds that gain most by it. False once no pair has enough to gain.
    /// </summary>
    private bool TryStep()
    {
        var rising = 0;
        var highest = float.NegativeInfinity;
        for (var i = 0; i < _residuals.Length; i++)
        {
            if (_residuals[i] > highest && CanRise(i))
            {
                rising = i;
                highest = _residuals[i];
            }
        }

        var row = _kernel[rising];
        var falling = 0;
        var bestGain = 0f;
        var widestGap = 0f;
        var unbounded = 0f;
        for (var i = 0; i < _residuals.Length; i++)
        {
            var gap = highest - _residuals[i];
            if (gap > 0 && CanFall(i))
            {
                var move = gap / float.MaxNative(_diagonal[rising] + _diagonal[i] - (2 * row[i]), LeastCurvature);
                widestGap = float.MaxNative(widestGap, gap);
                if (gap * move > bestGain)
                {
                    falling = i;
                    bestGain = gap * move;
                    unbounded = move;
                }
            }
        }

        if (widestGap < Tolerance)
        {
            return false;
        }

        var headroom = _upper[rising] - Weights[rising];
        var legroom = Weights[falling] - _lower[falling];
        var step = Math.Min(unbounded, Math.Min(headroom, legroom));
        Weights[rising] = step < headroom ? Weights[rising] + step : _upper[rising];
        Weights[falling] = step < legroom ? Weights[falling] - step : _lower[falling];
        TensorPrimitives.MultiplyAdd(row, (float)-step, _residuals, _residuals);
        TensorPrimitives.MultiplyAdd(_kernel[falling], (float)step, _residuals, _residuals);
        return true;
    }
}
