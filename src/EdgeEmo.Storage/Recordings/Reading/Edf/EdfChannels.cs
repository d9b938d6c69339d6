using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>Sorts a file's signals into electrodes and the rest.</summary>
internal sealed class EdfChannels
{
    public EdfChannels(string path, EdfHeader header, ReadOptions options, RecordingNotes notes)
    {
        var signals = header.Signals.Where(signal => !signal.IsAnnotations && signal.Samples > 0).ToArray();
        All =
        [
            .. signals.Zip(
                ChannelMap.Resolve(path, [.. signals.Select(signal => signal.Label)], options.Channels, notes)
            ),
        ];
        var named = All.Where(channel => channel.Label.Electrode is not null).ToList();
        SamplesPerRecord = named
            .CountBy(channel => channel.Signal.Samples)
            .OrderByDescending(rate => (rate.Value, rate.Key))
            .FirstOrDefault()
            .Key;
        if (named.Count == 0)
        {
            SamplesPerRecord = signals.FirstOrDefault()?.Samples ?? 0;
            Format = new StreamFormat(new Montage([]), signals.Length == 0 ? 0 : header.RateOf(signals[0]));
            notes.Warn(
                signals.Length == 0
                    ? "The file holds annotations and no signal."
                    : $"None of the {signals.Length} signals is a 10-10 electrode ({ChannelMap.Some(signals.Select(signal => signal.Label))}). "
                        + "If some are EEG, name each in order with --channels, with _ for one to skip."
            );
            return;
        }

        var kept = named.FindAll(channel => channel.Signal.Samples == SamplesPerRecord);
        if (kept.Count < named.Count)
        {
            notes.Warn(
                $"Electrodes at another rate than the rest were left out: {ChannelMap.Some(named.Except(kept).Select(channel => channel.Signal.Label))}."
            );
        }

        var widestRange = kept.Max(channel => Math.Abs(channel.Signal.PhysicalMax - channel.Signal.PhysicalMin));
        Electrodes =
        [
            .. kept.Select(channel => new EdfElectrode(
                header,
                channel.Signal,
                UnitOf(channel.Signal, channel.Label, widestRange, notes)
            )),
        ];
        if (
            kept.Where((_, i) => Electrodes[i].Wraps).Select(channel => channel.Signal).ToList()
            is [var first, ..] wrapped
        )
        {
            notes.Warn(
                $"{wrapped.Count} channels declare a digital maximum of {first.DigitalMax} and wrap around in 16 bits: they were unwrapped. "
                    + $"Their offsets, and any step of more than {Math.Abs(first.Gain) * short.MaxValue:0} {first.Unit} between samples, cannot be recovered."
            );
        }

        var montage = new Montage(kept.Select(channel => channel.Label.Electrode!.Name));
        Format = new StreamFormat(montage, notes.CheckRate(path, header.RateOf(kept[0].Signal), options.RateHz))
        {
            CountsPerMicrovolt = Electrodes.Select(electrode => electrode.CountsPerMicrovolt).Distinct().ToList()
                is [var counts]
                ? counts
                : null,
            Scales = Electrodes.All(electrode => electrode.Scale is not null)
                ? [.. Electrodes.Select(electrode => electrode.Scale).OfType<ChannelScale>()]
                : null,
        };
    }

    public IReadOnlyList<(EdfSignal Signal, ChannelLabel Label)> All { get; }

    public EdfElectrode[] Electrodes { get; } = [];

    public int SamplesPerRecord { get; }

    public StreamFormat Format { get; }

    /// <summary>The signal with this <see cref="ChannelLabel.Key"/>, if it has a value for each sample of the EEG.</summary>
    public EdfSignal? Beside(string key) =>
        All.FirstOrDefault(channel => channel.Label.Key == key && channel.Signal.Samples == SamplesPerRecord).Signal;

    private static double UnitOf(EdfSignal signal, ChannelLabel label, double widestRange, RecordingNotes notes)
    {
        if ((VoltageUnit.Microvolts(label.Unit) ?? VoltageUnit.Microvolts(signal.Unit)) is { } declared)
        {
            if (widestRange * declared is > 0 and < 2)
            {
                notes.Warn(VoltageUnit.Doubted);
            }

            return declared;
        }

        var guessed = widestRange switch
        {
            < 0.05 => 1e6,
            < 20 => 1e3,
            _ => 1,
        };
        notes.Warn(
            guessed > 1
                ? VoltageUnit.Guessed(guessed)
                : $"The unit {Core.Names.Quote(signal.Unit)} is no voltage: microvolts were assumed."
        );
        return guessed;
    }
}
