using System.Text.Json;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Web;

/// <summary>Turns consecutive seconds of raw EEG into what the fitting view draws: electrodes, traces and band powers.</summary>
internal sealed class SignalFrames(Montage montage)
{
    private const float LargestShownMicrovolts = 999;

    private readonly BandPass _traceFilter = new(new Band("trace", 1, 35), montage);
    private readonly BandPass[] _bandFilters = [.. Band.All.Select(band => new BandPass(band, montage))];
    private readonly EegWindow _filtered = new(montage);
    private long _lastT;

    /// <summary>Filled by the caller before each <see cref="Describe"/>.</summary>
    public EegWindow Raw { get; } = new(montage);

    public byte[] Describe(long t)
    {
        if (t != _lastT + 1)
        {
            _traceFilter.Reset();
            Array.ForEach(_bandFilters, filter => filter.Reset());
        }

        // A second with nothing in it gives the filters no level to go on from.
        _lastT = FillLostSamples() ? t : -1;
        return Json.Bytes(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("t"u8, t);
            WriteChannels(json);
            WriteBands(json);
            json.WriteEndObject();
        });
    }

    private bool IsBad(int channel) => (Raw.BadChannels >> channel & 1) != 0;

    /// <summary>Holds each channel's level through its gaps. False when every sample is lost.</summary>
    private bool FillLostSamples()
    {
        var hasAny = false;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            var level = float.NaN;
            for (var i = 0; i < EegWindow.RateHz && !float.IsFinite(level); i++)
            {
                level = Raw.Sample(i)[channel];
            }

            hasAny |= float.IsFinite(level);
            level = float.IsFinite(level) ? level : 0;
            for (var i = 0; i < EegWindow.RateHz; i++)
            {
                ref var sample = ref Raw.Sample(i)[channel];
                sample = level = float.IsFinite(sample) ? sample : level;
            }
        }

        return hasAny;
    }

    private void WriteChannels(Utf8JsonWriter json)
    {
        _traceFilter.Filter(Raw, _filtered);
        json.WriteStartArray("channels"u8);
        for (var channel = 0; channel < montage.Count; channel++)
        {
            json.WriteStartObject();
            json.WriteString("name"u8, montage[channel].Name);
            json.WriteNumber("x"u8, Math.Round(montage[channel].X, 3));
            json.WriteNumber("y"u8, Math.Round(montage[channel].Y, 3));
            json.WriteBoolean("usable"u8, !IsBad(channel));
            json.WriteStartArray("uv"u8);
            for (var i = 0; i < EegWindow.RateHz; i++)
            {
                json.WriteNumberValue(
                    (int)
                        MathF.Round(
                            Math.Clamp(_filtered.Sample(i)[channel], -LargestShownMicrovolts, LargestShownMicrovolts)
                        )
                );
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteBands(Utf8JsonWriter json)
    {
        json.WriteStartArray("bands"u8);
        foreach (var (band, filter) in Band.All.Zip(_bandFilters))
        {
            filter.Filter(Raw, _filtered);
            json.WriteStartObject();
            json.WriteString("name"u8, band.Name);
            json.WriteNumber("low_hz"u8, band.LowHz);
            json.WriteNumber("high_hz"u8, band.HighHz);
            if (MeanSquareOfUsableChannels() is var power && double.IsFinite(power))
            {
                json.WriteNumber("uv2"u8, Math.Round(power, 2));
            }
            else
            {
                json.WriteNull("uv2"u8);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private double MeanSquareOfUsableChannels()
    {
        var (sum, count) = (0.0, 0);
        for (var channel = 0; channel < montage.Count; channel++)
        {
            for (var i = 0; i < EegWindow.RateHz && !IsBad(channel); i++, count++)
            {
                double value = _filtered.Sample(i)[channel];
                sum += value * value;
            }
        }

        return sum / count;
    }
}
