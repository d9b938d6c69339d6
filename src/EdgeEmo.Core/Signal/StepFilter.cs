using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Turns raw seconds into the steps from each sample to the next, less glitches and mains. Dropping one step removes a
/// spike or an electrode's pop without leaving an edge, and channels can be swapped or seconds skipped with no edge
/// either.
/// </summary>
internal sealed class StepFilter
{
    private const float SmallestGlitchMicrovolts = 150;
    private const float GlitchOverMeanStep = 8;
    private const float LargestCountedStepMicrovolts = 2000;
    private const double NotchWidthHz = 3;

    private static readonly float NotchGain = (float)(1 / (1 + Math.Tan(Math.PI * NotchWidthHz / EegWindow.RateHz)));
    private static readonly float Tuning50Hz = TuningFor(50);
    private static readonly float Tuning60Hz = TuningFor(60);

    private readonly History[] _histories;

    public StepFilter(Montage montage)
    {
        Steps = new EegWindow(montage);
        ReceivedShare = new float[Steps.Stride];
        PowerWithMains = new float[Steps.Stride];
        MeanStep = new float[Steps.Stride];
        _histories = new History[Lanes.VectorsFor(montage.Count)];
        Reset();
    }

    public EegWindow Steps { get; }

    /// <summary>For each channel, the share of the second's samples that were not lost.</summary>
    public float[] ReceivedShare { get; }

    /// <summary>The steps' mean square before the notches.</summary>
    public float[] PowerWithMains { get; }

    /// <summary>The steps' mean size after the notches.</summary>
    public float[] MeanStep { get; }

    public void Reset() => Array.Fill(_histories, new History { Held = new Vector<float>(float.NaN) });

    public void Filter(EegWindow raw)
    {
        for (var column = 0; column < _histories.Length; column++)
        {
            var samples = Lanes.Of(raw.Microvolts);
            var meanStep = DifferentiateWhole(samples, column) ?? Differentiate(samples, column);
            Notch(column, Vector.Max(meanStep * GlitchOverMeanStep, new Vector<float>(SmallestGlitchMicrovolts)));
        }
    }

    private static float TuningFor(double mainsHz) =>
        (float)(-2 * NotchGain * Math.Cos(Math.Tau * mainsHz / EegWindow.RateHz));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Weigh(
        Vector<float> gain,
        Vector<float> ends,
        Vector<float> tuning,
        Vector<float> middle,
        Vector<float> decay,
        Vector<float> beforeLast
    ) => Vector.MultiplyAddEstimate(middle, tuning, Vector.MultiplyAddEstimate(beforeLast, decay, ends * gain));

    /// <summary>The usual second, in half the work. Null if it, or the value before it, has a loss.</summary>
    private Vector<float>? DifferentiateWhole(ReadOnlySpan<Vector<float>> raw, int column)
    {
        var steps = Lanes.Of(Steps.Microvolts)[..raw.Length];
        var stride = Steps.Stride / Vector<float>.Count;
        var held = _histories[column].Held;
        var sum = Vector<float>.Zero;
        var wholeSum = Vector.Abs(held);
        for (var i = column; (uint)i < (uint)raw.Length; i += stride)
        {
            var value = raw[i];
            var step = value - held;
            steps[i] = step;
            held = value;
            var size = Vector.Abs(step);
            wholeSum += size;
            sum += Vector.MinNative(size, new Vector<float>(LargestCountedStepMicrovolts));
        }

        // No value lies further from zero than this sum, and a NaN among them makes it NaN.
        if (!Vector.LessThanAll(wholeSum, new Vector<float>(Lanes.LargestMicrovolts / 2)))
        {
            return null;
        }

        _histories[column].Held = held;
        Lanes.Of(ReceivedShare)[column] = Vector<float>.One;
        return sum / EegWindow.RateHz;
    }

    private Vector<float> Differentiate(ReadOnlySpan<Vector<float>> raw, int column)
    {
        var steps = Lanes.Of(Steps.Microvolts);
        var stride = Steps.Stride / Vector<float>.Count;
        var held = _histories[column].Held;
        var received = Vector<int>.Zero;
        var sum = Vector<float>.Zero;
        for (var i = column; i < steps.Length; i += stride)
        {
            var isReceived = Vector.LessThan(Vector.Abs(raw[i]), new Vector<float>(Lanes.LargestMicrovolts));
            var value = Vector.ConditionalSelect(isReceived, raw[i], held);

            // Until a first value arrives, the held one is NaN, which does not equal itself.
            var step = Vector.ConditionalSelect(Vector.Equals(held, held), value - held, Vector<float>.Zero);
            steps[i] = step;
            held = value;

            // A true comparison is -1.
            received -= isReceived;
            sum += Vector.MinNative(Vector.Abs(step), new Vector<float>(LargestCountedStepMicrovolts));
        }

        _histories[column].Held = held;
        Lanes.Of(ReceivedShare)[column] = Vector.ConvertToSingle(received) / EegWindow.RateHz;
        return sum / EegWindow.RateHz;
    }

    // The state is copied into locals so that it stays in registers. The input is x, the outputs of the two notches are
    // y and z, and the digit is the delay in samples.
    private void Notch(int column, Vector<float> glitch)
    {
        var steps = Lanes.Of(Steps.Microvolts);
        var stride = Steps.Stride / Vector<float>.Count;
        var gain = new Vector<float>(NotchGain);
        var decay = new Vector<float>(1 - (2 * NotchGain));
        var first = new Vector<float>(Tuning50Hz);
        var second = new Vector<float>(Tuning60Hz);
        ref var history = ref _histories[column];
        var x1 = history.X1;
        var x2 = history.X2;
        var y1 = history.Y1;
        var y2 = history.Y2;
        var z1 = history.Z1;
        var z2 = history.Z2;
        var power = Vector<float>.Zero;
        var size = Vector<float>.Zero;

        // Two samples a turn, so that the delays 1 and 2 swap roles and little is copied.
        for (var i = column; i < steps.Length; i += 2 * stride)
        {
            ref var step = ref steps[i];
            var x = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(step), glitch), step, Vector<float>.Zero);
            var y = Weigh(gain, x + x2, first, x1 - y1, decay, y2);
            step = z2 = Weigh(gain, y + y2, second, y1 - z1, decay, z2);
            (x2, y2) = (x, y);

            step = ref steps[i + stride];
            x = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(step), glitch), step, Vector<float>.Zero);
            y = Weigh(gain, x + x1, first, x2 - y2, decay, y1);
            step = z1 = Weigh(gain, y + y1, second, y2 - z2, decay, z1);
            (x1, y1) = (x, y);

            power += Vector.MultiplyAddEstimate(x1, x1, x2 * x2);
            size += Vector.Abs(z1) + Vector.Abs(z2);
        }

        history.X1 = x1;
        history.X2 = x2;
        history.Y1 = Lanes.Flush(y1);
        history.Y2 = Lanes.Flush(y2);
        history.Z1 = Lanes.Flush(z1);
        history.Z2 = Lanes.Flush(z2);
        Lanes.Of(PowerWithMains)[column] = power / EegWindow.RateHz;
        Lanes.Of(MeanStep)[column] = size / EegWindow.RateHz;
    }

    private struct History
    {
        public Vector<float> Held;
        public Vector<float> X1;
        public Vector<float> X2;
        public Vector<float> Y1;
        public Vector<float> Y2;
        public Vector<float> Z1;
        public Vector<float> Z2;
    }
}
