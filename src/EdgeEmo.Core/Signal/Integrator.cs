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
        var target = Lanes.Of(output.Microvolts)[..source.Length];
        var stride = steps.Stride / Vector<float>.Count;
        var once = new Vector<float>(Retention);
        var twice = new Vector<float>(Retention * Retention);
        for (var column = 0; column < _levels.Length; column++)
        {
            // The level moves on by two samples at a time, which halves the waiting for its own last value.
            var level = _levels[column];
            for (var i = column; (uint)i < (uint)source.Length; i += 2 * stride)
            {
                var even = source[i];
                var both = Vector.MultiplyAddEstimate(even, once, source[i + stride]);
                target[i] = Vector.MultiplyAddEstimate(level, once, even);
                target[i + stride] = level = Vector.MultiplyAddEstimate(level, twice, both);
            }

            _levels[column] = Lanes.Flush(level);
        }
    }
}
