using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Turns raw seconds into the steps from each sample to the next, less glitches and mains. Dropping one step removes a spike or
/// an electrode's pop without leaving an edge, and channels can be swapped or seconds skipped with no edge either.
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
        (ReceivedShare, PowerWithMains, MeanStep) = (
            new float[Steps.Stride],
            new float[Steps.Stride],
            new float[Steps.Stride]
        );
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
        var (received, sum) = (Vector<int>.Zero, Vector<float>.Zero);
        for (var i = column; i < steps.Length; i += stride)
        {
            var isReceived = Vector.LessThan(Vector.Abs(raw[i]), new Vector<float>(Lanes.LargestMicrovolts));
            var value = Vector.ConditionalSelect(isReceived, raw[i], held);
            var step = Vector.ConditionalSelect(Vector.Equals(held, held), value - held, Vector<float>.Zero);
            steps[i] = step;
            held = value;
            received -= isReceived;
            sum += Vector.MinNative(Vector.Abs(step), new Vector<float>(LargestCountedStepMicrovolts));
        }

        _histories[column].Held = held;
        Lanes.Of(ReceivedShare)[column] = Vector.ConvertToSingle(received) / EegWindow.RateHz;
        return sum / EegWindow.RateHz;
    }

    private void Notch(int column, Vector<float> glitch)
    {
        var steps = Lanes.Of(Steps.Microvolts);
        var stride = Steps.Stride / Vector<float>.Count;
        var (gain, decay) = (new Vector<float>(NotchGain), new Vector<float>(1 - (2 * NotchGain)));
        var (first, second) = (new Vector<float>(Tuning50Hz), new Vector<float>(Tuning60Hz));
        ref var history = ref _histories[column];
        var (x1, x2, y1, y2, z1, z2) = (history.X1, history.X2, history.Y1, history.Y2, history.Z1, history.Z2);
        var (power, size) = (Vector<float>.Zero, Vector<float>.Zero);
        for (var i = column; i < steps.Length; i += stride)
        {
            var x = Vector.ConditionalSelect(
                Vector.LessThan(Vector.Abs(steps[i]), glitch),
                steps[i],
                Vector<float>.Zero
            );
            var y = Vector.MultiplyAddEstimate(first, x1 - y1, Vector.MultiplyAddEstimate(decay, y2, gain * (x + x2)));
            var z = Vector.MultiplyAddEstimate(second, y1 - z1, Vector.MultiplyAddEstimate(decay, z2, gain * (y + y2)));
            steps[i] = z;
            power = Vector.MultiplyAddEstimate(x, x, power);
            size += Vector.Abs(z);
            (x2, x1, y2, y1, z2, z1) = (x1, x, y1, y, z1, z);
        }

        (history.X1, history.X2, history.Y1, history.Y2) = (x1, x2, Lanes.Flush(y1), Lanes.Flush(y2));
        (history.Z1, history.Z2) = (Lanes.Flush(z1), Lanes.Flush(z2));
        Lanes.Of(PowerWithMains)[column] = power / EegWindow.RateHz;
        Lanes.Of(MeanStep)[column] = size / EegWindow.RateHz;
    }

    private struct History
    {
        public Vector<float> Held,
            X1,
            X2,
            Y1,
            Y2,
            Z1,
            Z2;
    }
}
