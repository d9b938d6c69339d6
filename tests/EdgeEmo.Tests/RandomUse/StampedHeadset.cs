using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>
/// A headset whose last electrode carries the number of each second. So wherever EEG is stored, it shows who wore the
/// headset when that second began, whatever the daemon has filed it under.
/// </summary>
internal sealed class StampedHeadset(TimeProvider clock, Func<Stamp> stampNow) : IEegSource
{
    private const float RestingMicrovolts = 4000;
    private const float NoiseMicrovolts = 20;
    private const float Smoothing = 0.8f;

    private static readonly StreamFormat Format = new(Montage.Epoc, EegWindow.RateHz);

    private readonly List<Stamp> _stamps = [];
    private readonly Random _random = new(Seed: 1);
    private readonly float[] _noise = new float[Format.Montage.Count];
    private volatile bool _isOn = true;

    public string Kind => "sim";

    public bool IsLive => false;

    /// <summary>It takes effect with the next second.</summary>
    public bool IsOn
    {
        get => _isOn;
        set => _isOn = value;
    }

    public void Run(IEegSink sink, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            if (IsOn)
            {
                Stream(sink, stop);
            }
            else
            {
                sink.Status(new HeadsetStatus { Connection = Connection.HeadsetOff, Message = "It is switched off." });
                clock.Wait(stop.WaitHandle, TimeSpan.FromSeconds(1));
            }
        }
    }

    /// <summary>The stamps in stored EEG, oldest first.</summary>
    public List<Stamp> StampsIn(ReadOnlySpan<float> microvolts)
    {
        var found = new List<Stamp>();
        for (var place = _noise.Length - 1; place < microvolts.Length; place += _noise.Length)
        {
            if (!float.IsNaN(microvolts[place]))
            {
                lock (_stamps)
                {
                    found.Add(_stamps[(int)Math.Round(microvolts[place] - RestingMicrovolts)]);
                }
            }
        }

        return [.. found.Distinct()];
    }

    private void Stream(IEegSink sink, CancellationToken stop)
    {
        var sample = new float[_noise.Length];
        sink.Begin(Format);
        while (IsOn && !stop.IsCancellationRequested)
        {
            sink.Status(new HeadsetStatus { Connection = Connection.Streaming, Format = Format });
            sample[^1] = RestingMicrovolts + _stamps.Count;
            for (var count = 0; count < EegWindow.RateHz; count++)
            {
                FillWithNoise(sample.AsSpan(..^1));
                sink.Sample(sample);

                // Not before, since the sink may hold a sample back until its time has come.
                if (count == 0)
                {
                    StampThisSecond();
                }
            }
        }
    }

    private void StampThisSecond()
    {
        lock (_stamps)
        {
            _stamps.Add(stampNow() with { Second = _stamps.Count });
        }
    }

    private void FillWithNoise(Span<float> channels)
    {
        for (var channel = 0; channel < channels.Length; channel++)
        {
            _noise[channel] = (Smoothing * _noise[channel]) + (NoiseMicrovolts * (_random.NextSingle() - 0.5f));
            channels[channel] = RestingMicrovolts + _noise[channel];
        }
    }
}

/// <summary>What was true when a second of EEG began.</summary>
/// <param name="Visit">Counts the changes of person.</param>
/// <param name="Owners">The profiles that may take it.</param>
internal sealed record Stamp(int Visit, IReadOnlySet<string> Owners, string? Subject, bool IsPaused, bool IsRecordingOn)
{
    public int Second { get; init; }

    public override string ToString() => $"second {Second} (visit {Visit}, for [{string.Join(", ", Owners)}])";
}
