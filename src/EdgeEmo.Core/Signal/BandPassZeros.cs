using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// The numerator that every <see cref="Butterworth.BandPass"/> has, (1 - z^-2)^2, applied once for all of them. It
/// starts as if the first sample had always been there.
/// </summary>
internal sealed class BandPassZeros(Montage montage)
{
    private const int Lag = 2;

    // A sample depends only on those an even number of samples before it. So two rows of a window count as one, and
    // each vector of that double row has a history of its own.
    private readonly (Vector<float> Value, Vector<float> Difference)[] _histories = new (Vector<float>, Vector<float>)[
        Lag * EegWindow.StrideOf(montage) / Vector<float>.Count
    ];

    private bool _isStarted;

    public void Reset() => _isStarted = false;

    /// <summary>The output may be the input.</summary>
    public void Apply(EegWindow input, EegWindow output)
    {
        var source = Lanes.Of(input.Microvolts);
        var target = Lanes.Of(output.Microvolts)[..source.Length];
        var stride = _histories.Length;
        if (!_isStarted)
        {
            for (var column = 0; column < stride; column++)
            {
                _histories[column] = (source[column % (stride / Lag)], Vector<float>.Zero);
            }

            _isStarted = true;
        }

        for (var column = 0; column < stride; column++)
        {
            var (value, difference) = _histories[column];
            for (var i = column; (uint)i < (uint)source.Length; i += stride)
            {
                var nextValue = source[i];
                var nextDifference = nextValue - value;
                target[i] = nextDifference - difference;
                value = nextValue;
                difference = nextDifference;
            }

            _histories[column] = (value, difference);
        }
    }
}
