using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>Sorts a file's signals into electrodes and the rest.</summary>
internal sealed class EdfChannels
{
    public EdfChannels(string path, EdfHeader header, ReadOptions options, RecordingNotes notes)
    {
        var signals = header.Signals.Where(signal => !signal.IsAnnotations && signal.Samples > 0).ToArray();
        var labels = ChannelMap.Resolve(path, [.. signals.Select(signal => signal.Label)], options.Channels, notes);
        All = [.. signals.Zip(labels)];
        var named = All.Where(channel => channel.Label.Electrode is not null).ToList();
        if (named.Count == 0)
        {
            SamplesPerRecord = signals.FirstOrDefault()?.Samples ?? 0;
            Format = new StreamFormat(new Montage([]), signals.Length == 0 ? 0 : header.RateOf(signals[0]));
            notes.Warn(WhyNoElectrodes(signals));
            return;
        }

        // The rate that most electrodes have; of two such, the higher.
        SamplesPerRecord = named.CountBy(channel => channel.Signal.Samples).MaxBy(rate => (rate.Value, rate.Key)).Key;
        var kept = named.FindAll(channel => channel.Signal.Samples == SamplesPerRecord);
        if (kept.Count < named.Count)
        {
            var others = ChannelMap.Some(named.Except(kept).Select(channel => channel.Signal.Label));
            notes.Warn($"Electrodes at another rate than the rest were left out: {others}.");
        }

        var widestRange = kept.Max(channel => Math.Abs(channel.Signal.PhysicalMax - channel.Signal.PhysicalMin));
        Electrodes = new EdfElectrode[kept.Count];
        foreach (var (i, (signal, label)) in kept.Index())
        {
            var microvoltsPerUnit = UnitOf(signal, label, widestRange, notes);
            Electrodes[i] = new EdfElectrode(header, signal, microvoltsPerUnit);
        }

        WarnOfWrapping([.. kept.Where((_, i) => Electrodes[i].Wraps).Select(channel => channel.Signal)], notes);
        var montage = new Montage(kept.Select(channel => channel.Label.Electrode!.Name));
        var counts = Electrodes.Select(electrode => electrode.CountsPerMicrovolt).Distinct().ToList();
        var scales = Electrodes.Select(electrode => electrode.Scale).OfType<ChannelScale>().ToList();
        Format = new StreamFormat(montage, notes.CheckRate(path, header.RateOf(kept[0].Signal), options.RateHz))
        {
            CountsPerMicrovolt = counts.Count == 1 ? counts[0] : null,
            Scales = scales.Count == Electrodes.Length ? scales : null,
        };
    }

    public IReadOnlyList<(EdfSignal Signal, ChannelLabel Label)> All { get; }

    public EdfElectrode[] Electrodes { get; } = [];

    public int SamplesPerRecord { get; }

    public StreamFormat Format { get; }

    /// <summary>
    /// The signal with this <see cref="ChannelLabel.Key"/>, if it has a value for each sample of the EEG.
    /// </summary>
    public EdfSignal? Beside(string key) =>
        All.FirstOrDefault(channel => channel.Label.Key == key && channel.Signal.Samples == SamplesPerRecord).Signal;

    private static string WhyNoElectrodes(EdfSignal[] signals)
    {
        if (signals.Length == 0)
        {
            return "The file holds annotations and no signal.";
        }

        var labels = ChannelMap.Some(signals.Select(signal => signal.Label));
        return $"None of the {signals.Length} signals is a 10-10 electrode ({labels}). "
            + "If some are EEG, name each in order with --channels, with _ for one to skip.";
    }

    private static void WarnOfWrapping(EdfSignal[] wrapped, RecordingNotes notes)
    {
        if (wrapped.Length == 0)
        {
            return;
        }

        var first = wrapped[0];
        var largestStep = Math.Abs(first.Gain) * short.MaxValue;
        notes.Warn(
            $"{wrapped.Length} channels declare a digital maximum of {first.DigitalMax} and wrap around in 16 bits: "
                + $"they were unwrapped. Their offsets, and any step of more than {largestStep:0} {first.Unit} "
                + "between samples, cannot be recovered."
        );
    }

    private static double UnitOf(EdfSignal signal, ChannelLabel label, double widestRange, RecordingNotes notes)
    {
        if ((VoltageUnit.Microvolts(label.Unit) ?? VoltageUnit.Microvolts(signal.Unit)) is { } declared)
        {
            // No recorder's whole range is below 2 µV.
            if (widestRange * declared is > 0 and < 2)
            {
                notes.Warn(VoltageUnit.Doubted);
            }

            return declared;
        }

        var guessed = widestRange switch
        {
            < 0.05 => VoltageUnit.Volt,
            < 20 => VoltageUnit.Millivolt,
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
