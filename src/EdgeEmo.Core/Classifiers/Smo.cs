using System.Numerics.Tensors;

namespace EdgeEmo.Core.Classifiers;

/// <summary>Solves a two-class SVM by sequential minimal optimization, with the second-order choice of Fan, Chen and Lin (2005).</summary>
internal sealed class Smo
{
    private const float Tolerance = 1e-3f;
    private const float LeastCurvature = 1e-12f;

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

        // Rounding can keep a degenerate problem from ever meeting the tolerance.
        for (var stepsLeft = 10_000 + (100 * kernel.Length); stepsLeft > 0 && Step(); stepsLeft--)
        {
            stop.ThrowIfCancellationRequested();
        }

        var onMargin = Array.FindAll(rows, i => CanRise(i) && CanFall(i));
        Bias =
            onMargin.Length > 0
                ? onMargin.Average(i => _residuals[i])
                : (rows.Where(CanRise).Max(i => _residuals[i]) + rows.Where(CanFall).Min(i => _residuals[i])) / 2;
    }

    /// <summary>Each second's multiplier, with its class's sign.</summary>
    public double[] Weights { get; }

    public float Bias { get; }

    private bool CanRise(int i) => Weights[i] < _upper[i];

    private bool CanFall(int i) => Weights[i] > _lower[i];

    private bool Step()
    {
        var (rising, highest) = (0, float.NegativeInfinity);
        for (var i = 0; i < _residuals.Length; i++)
        {
            if (_residuals[i] > highest && CanRise(i))
            {
                (rising, highest) = (i, _residuals[i]);
            }
        }

        var row = _kernel[rising];
        var (falling, bestGain, widestGap, unbounded) = (0, 0f, 0f, 0f);
        for (var i = 0; i < _residuals.Length; i++)
        {
            var gap = highest - _residuals[i];
            if (gap > 0 && CanFall(i))
            {
                var move = gap / float.MaxNative(_diagonal[rising] + _diagonal[i] - (2 * row[i]), LeastCurvature);
                widestGap = float.MaxNative(widestGap, gap);
                if (gap * move > bestGain)
                {
                    (falling, bestGain, unbounded) = (i, gap * move, move);
                }
            }
        }

        if (widestGap < Tolerance)
        {
            return false;
        }

        var (headroom, legroom) = (_upper[rising] - Weights[rising], Weights[falling] - _lower[falling]);
        var step = Math.Min(unbounded, Math.Min(headroom, legroom));
        Weights[rising] = step < headroom ? Weights[rising] + step : _upper[rising];
        Weights[falling] = step < legroom ? Weights[falling] - step : _lower[falling];
        TensorPrimitives.MultiplyAdd(row, (float)-step, _residuals, _residuals);
        TensorPrimitives.MultiplyAdd(_kernel[falling], (float)step, _residuals, _residuals);
        return true;
    }
}
