using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Cuts a stream at any rate into seconds at 128 Hz, causally: second n is handed over with the first sample that completes
/// n seconds of input. A source at 128 Hz passes unchanged; any other is filtered, which delays it by 0.1 s.
/// </summary>
internal sealed class Resampler
{
    private const int LowestRateHz = 64;
    private const int ReportedGapSeconds = 60;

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
        if (!(format.RateHz is >= LowestRateHz and <= Limits.RateHz))
        {
            throw new InputException(
                $"The signal has {format.RateHz:0.###} samples a second, and EEG needs {LowestRateHz} to {Limits.RateHz}."
            );
        }

        if (format.Montage.Count < Limits.MinElectrodes)
        {
            throw new InputException(
                $"At least {Limits.MinElectrodes} electrodes with 10-10 names such as AF3 or O1 are needed, and the signal has {format.Montage.Count}."
            );
        }

        (_rateHz, _onSecond, _earlierSeconds) = (format.RateHz, onSecond, elapsedSeconds);
        _window = new EegWindow(format.Montage);
        _history =
            _rateHz == EegWindow.RateHz ? null : new SampleHistory(new SincKernel(_rateHz), format.Montage.Count);
        _lostSample = [.. Enumerable.Repeat(float.NaN, format.Montage.Count)];
    }

    public long Seconds => _earlierSeconds + (_outputs / EegWindow.RateHz);

    public int SamplesUntilSecond =>
        (int)(Math.Ceiling(InputsFor(((_outputs / EegWindow.RateHz) + 1) * EegWindow.RateHz)) - _inputs);

    /// <summary>How many samples of the unfinished second there are, at 128 Hz.</summary>
    public int PendingSamples => (int)(_outputs % EegWindow.RateHz);

    public void Push(ReadOnlySpan<float> microvolts)
    {
        for (; !microvolts.IsEmpty; microvolts = microvolts[_lostSample.Length..])
        {
            _gapSamples = 0;
            Add(microvolts[.._lostSample.Length]);
        }
    }

    /// <summary>A gap's first minute is handed over as NaN. The rest only moves the clock.</summary>
    public void Skip(long lostSamples)
    {
        for (; lostSamples > 0 && _gapSamples < ReportedGapSeconds * _rateHz; lostSamples--, _gapSamples++)
        {
            Add(_lostSample);
        }

        if (lostSamples > 0)
        {
            // Beyond this a double no longer counts single samples.
            const long LongestStream = 1L << 44;
            _inputs += Math.Min(lostSamples, Math.Max(0, LongestStream - _inputs));
            _outputs = (long)(_inputs * EegWindow.RateHz / _rateHz);
        }
    }

    public void Play(IRecording recording, Func<bool>? isFinished = null)
    {
        var buffer = new float[1024 * _lostSample.Length];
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
        (_earlierSeconds, _inputs, _outputs, _gapSamples) = (Seconds, 0, 0, 0);
        _history?.Reset();
    }

    private double InputsFor(long outputs) => outputs * _rateHz / EegWindow.RateHz;

    private void Add(ReadOnlySpan<float> sample)
    {
        _inputs++;
        if (_history is null)
        {
            sample.CopyTo(_window.Sample(PendingSamples));
            Advance();
            return;
        }

        _history.Add(sample);
        while (_inputs - InputsFor(_outputs + 1) is >= 0 and var lateness)
        {
            _history.Interpolate(
                lateness < 1 ? lateness : 1,
                _window.Microvolts.AsSpan(PendingSamples * _window.Stride, _window.Stride)
            );
            Advance();
        }
    }

    private void Advance()
    {
        if (++_outputs % EegWindow.RateHz == 0)
        {
            _onSecond(_window);
        }
    }
}
