using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Web;

/// <summary>Turns consecutive seconds of raw EEG into what the fitting view draws.</summary>
internal sealed class SignalFrames(Montage montage)
{
    private const float LargestShownMicrovolts = 999;

    private readonly BandPass _traceFilter = new(new Band("trace", 1, 35), montage);
    private readonly EegWindow _filtered = new(montage);
    private readonly int[][] _traces = [.. montage.Names.Select(_ => new int[EegWindow.RateHz])];

    /// <summary>The second that the filter can go on with, if there is one.</summary>
    private long? _nextT = 1;

    /// <summary>Filled by the caller before each <see cref="Describe"/>.</summary>
    public EegWindow Raw { get; } = new(montage);

    /// <summary>The result is valid until the next call.</summary>
    public SignalFrame Describe(long t, in SignalReadings readings)
    {
        if (t != _nextT)
        {
            _traceFilter.Reset();
        }

        var hasAnySample = false;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            hasAnySample |= FillLostSamples(channel);
        }

        // A second with nothing in it gives the filter no level to go on from.
        _nextT = hasAnySample ? t + 1 : null;
        return new SignalFrame(t, Traces(), BandLevels(readings));
    }

    private static BandLevel[] BandLevels(in SignalReadings readings) =>
        [
            LevelOf(Band.Delta, readings.Delta),
            LevelOf(Band.Theta, readings.Theta),
            LevelOf(Band.Alpha, readings.Alpha),
            LevelOf(Band.Beta, readings.Beta),
            LevelOf(Band.Gamma, readings.Gamma),
        ];

    private static BandLevel LevelOf(Band band, float? power) =>
        new(band.Name, band.LowHz, band.HighHz, power is { } known ? Math.Round(known, 2) : null);

    private bool IsBad(int channel) => (Raw.BadChannels & (1UL << channel)) != 0;

    /// <summary>Holds the channel's level through its gaps. False when every sample is lost.</summary>
    private bool FillLostSamples(int channel)
    {
        var first = FirstReceived(channel);
        var level = first ?? 0;
        for (var i = 0; i < EegWindow.RateHz; i++)
        {
            var sample = Raw.Sample(i);
            if (float.IsFinite(sample[channel]))
            {
                level = sample[channel];
            }

            sample[channel] = level;
        }

        return first is not null;
    }

    private float? FirstReceived(int channel)
    {
        for (var i = 0; i < EegWindow.RateHz; i++)
        {
            var microvolts = Raw.Sample(i)[channel];
            if (float.IsFinite(microvolts))
            {
                return microvolts;
            }
        }

        return null;
    }

    private ChannelTrace[] Traces()
    {
        _traceFilter.Filter(Raw, _filtered);
        return [.. Enumerable.Range(0, montage.Count).Select(TraceOf)];
    }

    private ChannelTrace TraceOf(int channel)
    {
        var microvolts = _traces[channel];
        for (var i = 0; i < microvolts.Length; i++)
        {
            var shown = Math.Clamp(_filtered.Sample(i)[channel], -LargestShownMicrovolts, LargestShownMicrovolts);
            microvolts[i] = (int)MathF.Round(shown);
        }

        var electrode = montage[channel];
        return new ChannelTrace(
            electrode.Name,
            Math.Round(electrode.X, 3),
            Math.Round(electrode.Y, 3),
            Usable: !IsBad(channel),
            microvolts
        );
    }
}
