using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Cuts a stream at any rate into seconds at 128 Hz, causally: second n is handed over with the first sample that
/// completes n seconds of input. A source at 128 Hz passes unchanged; any other is filtered, which delays it by 0.1 s.
/// </summary>
internal sealed class Resampler
{
    private const int LowestRateHz = 64;
    private const int ReportedGapSeconds = 60;
    private const int BlockSamples = 1024;

    /// <summary>Beyond this a double no longer counts single samples.</summary>
    private const long LongestStreamSamples = 1L << 44;

    private readonly double _rateHz;
    private readonly Action<EegWindow> _onSecond;
    private readonly EegWindow _window;
    private readonly SampleHistory? _history;
    private readonly float[] _lostSample;
    private long _earlierSeconds;
    private long _inputs;
    private long _outputs;
    private long _gapSamples;

    public Resampler(StreamFormat format, Action<EegWindow> onSecond, long elapsedSeconds = 0)
    {
        if (format.RateHz is not (>= LowestRateHz and <= Limits.RateHz))
        {
            throw new InputException(
                $"The signal has {format.RateHz:0.###} samples a second, "
                    + $"and EEG needs {LowestRateHz} to {Limits.RateHz}."
            );
        }

        if (format.Montage.Count < Limits.MinElectrodes)
        {
            throw new InputException(
                $"At least {Limits.MinElectrodes} electrodes with 10-10 names such as AF3 or O1 are needed, "
                    + $"and the signal has {format.Montage.Count}."
            );
        }

        _rateHz = format.RateHz;
        _onSecond = onSecond;
        _earlierSeconds = elapsedSeconds;
        _window = new EegWindow(format.Montage);
        _history =
            _rateHz == EegWindow.RateHz ? null : new SampleHistory(new SincKernel(_rateHz), format.Montage.Count);
        _lostSample = [.. Enumerable.Repeat(float.NaN, format.Montage.Count)];
    }

    public long Seconds => _earlierSeconds + (_outputs / EegWindow.RateHz);

    public int SamplesUntilSecond
    {
        get
        {
            var outputsAtNextSecond = _outputs - PendingSamples + EegWindow.RateHz;
            return (int)(Math.Ceiling(InputsFor(outputsAtNextSecond)) - _inputs);
        }
    }

    /// <summary>How many samples of the unfinished second there are, at 128 Hz.</summary>
    public int PendingSamples => (int)(_outputs % EegWindow.RateHz);

    private int SamplesUntilWindowIsFull => EegWindow.RateHz - PendingSamples;

    public void Push(ReadOnlySpan<float> microvolts)
    {
        var channels = _lostSample.Length;
        while (!microvolts.IsEmpty)
        {
            _gapSamples = 0;
            var samples = _history is null ? Math.Clamp(microvolts.Length / channels, 1, SamplesUntilWindowIsFull) : 1;
            Add(microvolts[..(samples * channels)]);
            microvolts = microvolts[(samples * channels)..];
        }
    }

    /// <summary>A gap's first minute is handed over as NaN. The rest only moves the clock.</summary>
    public void Skip(long lostSamples)
    {
        while (lostSamples > 0 && _gapSamples < ReportedGapSeconds * _rateHz)
        {
            Add(_lostSample);
            lostSamples--;
            _gapSamples++;
        }

        if (lostSamples > 0)
        {
            _inputs += Math.Min(lostSamples, Math.Max(0, LongestStreamSamples - _inputs));
            _outputs = (long)(_inputs * EegWindow.RateHz / _rateHz);
        }
    }

    public void Play(IRecording recording, Func<bool>? isFinished = null)
    {
        var buffer = new float[BlockSamples * _lostSample.Length];
        RecordingBlock block;
        do
        {
            block = recording.Read(buffer);
            Skip(block.LostBefore);
            Push(buffer.AsSpan(0, block.Samples * _lostSample.Length));
        } while (block.Samples > 0 && isFinished?.Invoke() != true);
    }

    /// <summary>Drops the unfinished second and forgets the signal.</summary>
    public void Restart()
    {
        _earlierSeconds = Seconds;
        _inputs = 0;
        _outputs = 0;
        _gapSamples = 0;
        _history?.Reset();
    }

    private double InputsFor(long outputs) => outputs * _rateHz / EegWindow.RateHz;

    /// <summary>One sample, or at 128 Hz as many as the window has room for.</summary>
    private void Add(ReadOnlySpan<float> samples)
    {
        if (_history is null)
        {
            var count = _window.Fill(PendingSamples, samples);
            _inputs += count;
            Advance(count);
            return;
        }

        _inputs++;
        _history.Add(samples);
        var lateness = LatenessOfNextOutput();
        while (lateness >= 0)
        {
            var row = _window.Microvolts.AsSpan(PendingSamples * _window.Stride, _window.Stride);
            _history.Interpolate(lateness < 1 ? lateness : 1, row);
            Advance(1);
            lateness = LatenessOfNextOutput();
        }
    }

    /// <summary>How many input samples ago the next output fell due; negative while it is not due.</summary>
    private double LatenessOfNextOutput() => _inputs - InputsFor(_outputs + 1);

    private void Advance(int outputs)
    {
        _outputs += outputs;
        if (_outputs % EegWindow.RateHz == 0)
        {
            _onSecond(_window);
        }
    }
}
