using System.Globalization;
using System.Runtime.InteropServices;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>Turns one signal's stored numbers into microvolts.</summary>
internal sealed class EdfElectrode
{
    private const string CountsTag = "counts/uV=";
    private const int Turn = 1 << 16; // One whole turn of a 16-bit number.
    private const double EmotivOffsetMicrovolts = 4200;

    private readonly EdfSignal _signal;
    private readonly double _microvoltsPerUnit;
    private readonly bool _isUnsigned;
    private long? _unwrapped;

    public EdfElectrode(EdfHeader header, EdfSignal signal, double microvoltsPerUnit)
    {
        _signal = signal;
        _microvoltsPerUnit = microvoltsPerUnit;
        var low = signal.PhysicalMin * microvoltsPerUnit;
        var high = signal.PhysicalMax * microvoltsPerUnit;
        var isPlausible =
            signal.DigitalMax - signal.DigitalMin is >= 1 and <= 1e10 && Math.Abs(low) + Math.Abs(high) < 1e15;
        if (!isPlausible)
        {
            throw header.Damaged(
                $"{Names.Quote(signal.Label)} maps {signal.DigitalMin} to {signal.DigitalMax} "
                    + $"onto {signal.PhysicalMin} to {signal.PhysicalMax}"
            );
        }

        var fitsSigned = header.IsBdf || signal is { DigitalMin: >= short.MinValue, DigitalMax: <= short.MaxValue + 1 };
        _isUnsigned = !fitsSigned && signal is { DigitalMin: >= 0, DigitalMax: <= Turn };
        Wraps = !fitsSigned && !_isUnsigned;

        // Our own recordings name the headset's exact step, which the 8 characters of a physical limit cannot hold.
        if (
            !header.IsBdf
            && signal.Transducer.StartsWith(CountsTag, StringComparison.Ordinal)
            && signal.DigitalMin == short.MinValue
            && double.TryParse(signal.Transducer[CountsTag.Length..], CultureInfo.InvariantCulture, out var counts)
            && Math.Abs((counts * signal.Gain * microvoltsPerUnit) - 1) < 1e-3
            && low == 0
        )
        {
            CountsPerMicrovolt = counts;
        }
        else if (
            !header.IsBdf
            && fitsSigned
            && low != high
            && signal.DigitalMax <= short.MaxValue
            && double.IsInteger(signal.DigitalMin)
            && double.IsInteger(signal.DigitalMax)
        )
        {
            Scale = new ChannelScale(low, high, (int)signal.DigitalMin, (int)signal.DigitalMax);
        }
    }

    /// <summary>The header declares more than 16 bits, so only the low 16 of each value were stored.</summary>
    public bool Wraps { get; }

    public double? CountsPerMicrovolt { get; }

    public ChannelScale? Scale { get; }

    /// <summary>
    /// Writes one channel of a buffer of shape (samples, channels). Samples must be asked for in order.
    /// </summary>
    public void Decode(ReadOnlySpan<byte> record, int firstSample, int samples, Span<float> channel, int stride)
    {
        if (Scale is { } scale)
        {
            var stored = MemoryMarshal.Cast<byte, short>(_signal.Bytes(record)).Slice(firstSample, samples);
            ScaledSamples.Decode(stored, scale, channel, stride);
            return;
        }

        for (var i = 0; i < samples; i++)
        {
            var digital = _signal.Digital(record, firstSample + i);
            channel[i * stride] = CountsPerMicrovolt is { } counts
                ? (float)((digital - short.MinValue) / counts)
                : (float)(_signal.Physical(Widen(record, digital)) * _microvoltsPerUnit);
        }
    }

    /// <summary>Of all values with these low 16 bits, the nearest to the previous one.</summary>
    private static long Nearest(long previous, int digital) => previous + (short)(digital - previous);

    /// <summary>
    /// The value that a stored number stands for, where the header's range is not that of signed 16 bits.
    /// </summary>
    private long Widen(ReadOnlySpan<byte> record, int digital)
    {
        if (!Wraps)
        {
            return _isUnsigned ? (ushort)digital : digital;
        }

        _unwrapped = Nearest(_unwrapped ?? FirstValue(record), digital);
        return _unwrapped.Value;
    }

    // The upper bits are gone. TestBench is the program known to drop them,
    // and its channels rest near the headset's offset.
    private long FirstValue(ReadOnlySpan<byte> record)
    {
        long first = _signal.Digital(record, 0);
        if (
            _signal is not { DigitalMin: >= 0, PhysicalMin: 0 }
            || _signal.PhysicalMax * _microvoltsPerUnit < EmotivOffsetMicrovolts
        )
        {
            return first;
        }

        var value = first;
        var mean = 0.0;
        for (var i = 0; i < _signal.Samples; i++)
        {
            value = Nearest(value, _signal.Digital(record, i));
            mean += (double)value / _signal.Samples;
        }

        var turns = ((EmotivOffsetMicrovolts / _microvoltsPerUnit) - _signal.Physical(mean)) / (_signal.Gain * Turn);
        return first + (Turn * (long)Math.Round(turns));
    }
}
