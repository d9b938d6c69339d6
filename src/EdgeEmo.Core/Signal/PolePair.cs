using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// The feedback half of a <see cref="Biquad"/>, for a vector of channels. A loop should work on a copy in a local,
/// which stays in registers.
/// </summary>
internal struct PolePair(Biquad section)
{
    private readonly Vector<float> _lastWeight = new((float)-section.A1);
    private readonly Vector<float> _beforeLastWeight = new((float)-section.A2);
    private Vector<float> _last;
    private Vector<float> _beforeLast;

    /// <summary>
    /// Replaces two consecutive inputs with their outputs. Taking two spares the copying from "last" to "before last".
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Filter(ref Vector<float> even, ref Vector<float> odd)
    {
        even = _beforeLast = Step(even, _last, _beforeLast);
        odd = _last = Step(odd, _beforeLast, _last);
    }

    /// <summary>The same filter, for keeping until the next second. See <see cref="Lanes.Flush"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly PolePair Flushed() =>
        this with
        {
            _last = Lanes.Flush(_last),
            _beforeLast = Lanes.Flush(_beforeLast),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<float> Step(Vector<float> input, Vector<float> last, Vector<float> beforeLast) =>
        Vector.MultiplyAddEstimate(_lastWeight, last, Vector.MultiplyAddEstimate(beforeLast, _beforeLastWeight, input));
}
