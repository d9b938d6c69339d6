using System.Numerics;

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
            var meanStep = Differentiate(Lanes.Of(raw.Microvolts), column);
            Notch(column, Vector.Max(meanStep * GlitchOverMeanStep, new Vector<float>(SmallestGlitchMicrovolts)));
        }
    }

    private static float TuningFor(double mainsHz) =>
        (float)(-2 * NotchGain * Math.Cos(Math.Tau * mainsHz / EegWindow.RateHz));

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
        for (var i = column; i < steps.Length; i += stride)
        {
            var isSound = Vector.LessThan(Vector.Abs(steps[i]), glitch);
            var x = Vector.ConditionalSelect(isSound, steps[i], Vector<float>.Zero);
            var y = Vector.MultiplyAddEstimate(first, x1 - y1, Vector.MultiplyAddEstimate(decay, y2, gain * (x + x2)));
            var z = Vector.MultiplyAddEstimate(second, y1 - z1, Vector.MultiplyAddEstimate(decay, z2, gain * (y + y2)));
            steps[i] = z;
            power = Vector.MultiplyAddEstimate(x, x, power);
            size += Vector.Abs(z);
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            z2 = z1;
            z1 = z;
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
