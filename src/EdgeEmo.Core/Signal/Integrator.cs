using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>Adds steps up into a signal again.</summary>
internal sealed class Integrator(Montage montage)
{
    // A high-pass at 0.002 Hz, so that dropped steps cannot carry the level away over weeks.
    private const float Retention = 1 - (1f / 8192);

    private readonly Vector<float>[] _levels = new Vector<float>[Lanes.VectorsFor(montage.Count)];

    public void Reset() => Array.Clear(_levels);

    /// <summary>The output may be the input.</summary>
    public void Sum(EegWindow steps, EegWindow output)
    {
        var source = Lanes.Of(steps.Microvolts);
        var target = Lanes.Of(output.Microvolts);
        var stride = steps.Stride / Vector<float>.Count;
        for (var column = 0; column < _levels.Length; column++)
        {
            var level = _levels[column];
            for (var i = column; i < source.Length; i += stride)
            {
                level = Vector.MultiplyAddEstimate(level, new Vector<float>(Retention), source[i]);
                target[i] = level;
            }

            _levels[column] = Lanes.Flush(level);
        }
    }
}
