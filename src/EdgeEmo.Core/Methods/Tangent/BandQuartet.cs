using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// The poles of four Butterworth band-passes, one in each lane, and the covariances of what they pass.
/// Channels go in pairs, so that one's arithmetic fills the time that the other waits for its last result.
/// </summary>
internal sealed class BandQuartet
{
    /// <summary>A little over a second, so that the pairs do not compete for the same cache sets.</summary>
    private const int ScratchSamples = EegWindow.RateHz + 2;

    private readonly int _channels;

    // The weights of each section's last output and of the one before it.
    private readonly Vector4 _first1;
    private readonly Vector4 _first2;
    private readonly Vector4 _second1;
    private readonly Vector4 _second2;

    private readonly Vector4 _powerScale;
    private readonly int _decimation;
    private readonly History[] _histories;

    public BandQuartet(IReadOnlyList<Band> bands, int channels)
    {
        var designs = bands.Select(band => Butterworth.BandPass(band.LowHz, band.HighHz, EegWindow.RateHz)).ToArray();
        Vector4 Gather(Func<Biquad[], double> value) => new([.. designs.Select(design => (float)value(design))]);

        // A product of two signals has twice their bandwidth, so four samples a cycle give its mean.
        _decimation = 1 << Math.Max(0, (int)Math.Log2(EegWindow.RateHz / (4 * bands.Max(band => band.HighHz))));
        _first1 = Gather(design => -design[0].A1);
        _first2 = Gather(design => -design[0].A2);
        _second1 = Gather(design => -design[1].A1);
        _second2 = Gather(design => -design[1].A2);
        _powerScale = Gather(design => design[0].B0 * design[0].B0 * _decimation / EegWindow.RateHz);
        _channels = channels;
        _histories = new History[(channels + 1) / 2];
    }

    /// <summary>
    /// Room for a filtered second, aligned to the cache's lines. Quartets share it, so that it stays in the fastest
    /// cache.
    /// </summary>
    public static Memory<float> CreateScratch(int channels)
    {
        const int LineBytes = 64;
        var floats = (channels + 1) * ScratchSamples * SubBands.Lanes;
        var scratch = GC.AllocateArray<float>(floats + (LineBytes / sizeof(float)), pinned: true);
        var bytesToNextLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(scratch, 0) & (LineBytes - 1));
        return scratch.AsMemory(bytesToNextLine / sizeof(float));
    }

    public void Reset() => Array.Clear(_histories);

    /// <param name="differences">A window that has been through <see cref="BandPassZeros"/>.</param>
    /// <param name="scratch">From <see cref="CreateScratch"/>.</param>
    public void Covariances(EegWindow differences, Span<float> scratch, Span<Vector4> packed)
    {
        var passed = MemoryMarshal.Cast<float, Pair>(scratch);
        for (var pair = 0; pair < _histories.Length; pair++)
        {
            Filter(
                MemoryMarshal.Cast<float, Vector2>(differences.Microvolts.AsSpan())[pair..],
                differences.Stride / 2,
                ref _histories[pair],
                MemoryMarshal.Cast<Pair, Couple>(SecondOf(passed, pair))
            );
            for (var other = 0; other <= pair; other++)
            {
                Multiply(passed, pair, other, packed);
            }
        }
    }

    private static Span<Pair> SecondOf(Span<Pair> passed, int pair) =>
        passed.Slice(pair * ScratchSamples, EegWindow.RateHz);

    // A flat line would let the state decay into denormal numbers, which are slow.
    private static Vector4 Flush(Vector4 value) => value & Vector4.GreaterThan(Vector4.Abs(value), new Vector4(1e-10f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Step(Vector4 input, Vector4 weight1, Vector4 last, Vector4 weight2, Vector4 beforeLast) =>
        Vector4.MultiplyAddEstimate(weight1, last, Vector4.MultiplyAddEstimate(weight2, beforeLast, input));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Spread(Vector128<float> values, int lane) =>
        Vector128.Shuffle(values, Vector128.Create(lane)).AsVector4();

    // A tuned kernel: all of the state is copied into locals so that it stays in registers. In the names, a and b are
    // the two channels, y and z the outputs of the two sections, and 1 and 2 the delay in samples.
    private void Filter(ReadOnlySpan<Vector2> input, int step, ref History history, Span<Couple> passed)
    {
        var ay1 = history.Y1.A;
        var ay2 = history.Y2.A;
        var az1 = history.Z1.A;
        var az2 = history.Z2.A;
        var by1 = history.Y1.B;
        var by2 = history.Y2.B;
        var bz1 = history.Z1.B;
        var bz2 = history.Z2.B;
        var first1 = _first1;
        var first2 = _first2;
        var second1 = _second1;
        var second2 = _second2;
        var at = 0;

        // Two samples a turn, so that "last" and "before last" swap roles and nothing is copied.
        foreach (ref var output in passed)
        {
            var even = input[at].AsVector128Unsafe();
            ay2 = Step(Spread(even, 0), first1, ay1, first2, ay2);
            by2 = Step(Spread(even, 1), first1, by1, first2, by2);
            output.Even.A = az2 = Step(ay2, second1, az1, second2, az2);
            output.Even.B = bz2 = Step(by2, second1, bz1, second2, bz2);
            at += step;
            var odd = input[at].AsVector128Unsafe();
            ay1 = Step(Spread(odd, 0), first1, ay2, first2, ay1);
            by1 = Step(Spread(odd, 1), first1, by2, first2, by1);
            output.Odd.A = az1 = Step(ay1, second1, az2, second2, az1);
            output.Odd.B = bz1 = Step(by1, second1, bz2, second2, bz1);
            at += step;
        }

        history = new History(
            new(Flush(ay1), Flush(by1)),
            new(Flush(ay2), Flush(by2)),
            new(Flush(az1), Flush(bz1)),
            new(Flush(az2), Flush(bz2))
        );
    }

    private void Multiply(Span<Pair> passed, int rowPair, int columnPair, Span<Vector4> packed)
    {
        ref var rows = ref SecondOf(passed, rowPair)[0];
        ref var columns = ref SecondOf(passed, columnPair)[0];
        var aa = Vector4.Zero;
        var ab = Vector4.Zero;
        var ba = Vector4.Zero;
        var bb = Vector4.Zero;

        // Unchecked, as both hold one second: this loop is the largest part of a live second.
        nint stepBytes = _decimation * Unsafe.SizeOf<Pair>();
        for (var at = stepBytes - Unsafe.SizeOf<Pair>(); at < EegWindow.RateHz * Unsafe.SizeOf<Pair>(); at += stepBytes)
        {
            var leftA = Unsafe.AddByteOffset(ref rows, at).A;
            var leftB = Unsafe.AddByteOffset(ref rows, at).B;
            var rightA = Unsafe.AddByteOffset(ref columns, at).A;
            var rightB = Unsafe.AddByteOffset(ref columns, at).B;
            aa = Vector4.MultiplyAddEstimate(leftA, rightA, aa);
            ab = Vector4.MultiplyAddEstimate(leftA, rightB, ab);
            ba = Vector4.MultiplyAddEstimate(rightA, leftB, ba);
            bb = Vector4.MultiplyAddEstimate(rightB, leftB, bb);
        }

        var row = 2 * rowPair;
        var column = 2 * columnPair;
        packed[Packed.IndexOf(row, column)] = aa * _powerScale;
        if (column < row)
        {
            packed[Packed.IndexOf(row, column + 1)] = ab * _powerScale;
        }

        if (row + 1 < _channels)
        {
            packed[Packed.IndexOf(row + 1, column)] = ba * _powerScale;
            packed[Packed.IndexOf(row + 1, column + 1)] = bb * _powerScale;
        }
    }

    /// <summary>Two channels at one sample.</summary>
    private struct Pair(Vector4 a, Vector4 b)
    {
        public Vector4 A = a;
        public Vector4 B = b;
    }

    /// <summary>Two consecutive samples.</summary>
    private struct Couple
    {
        public Pair Even;
        public Pair Odd;
    }

    private readonly record struct History(Pair Y1, Pair Y2, Pair Z1, Pair Z2);
}
