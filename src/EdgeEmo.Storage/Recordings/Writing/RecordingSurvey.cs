using System.Runtime.InteropServices;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>What a first pass over a recording finds, which an EDF header has to state before any sample.</summary>
internal sealed class RecordingSurvey
{
    /// <summary>A range up to this has steps of a quarter of a microvolt or finer.</summary>
    private const double FineRangeMicrovolts = 16_384;
    private const double BinMicrovolts = 1024;
    private const double GlitchShare = 0.001;

    private readonly double[] _lowest;
    private readonly double[] _highest;
    private readonly Dictionary<int, long>[] _bins;

    public RecordingSurvey(IRecording recording)
    {
        var channels = recording.Format.Montage.Count;
        _lowest = [.. Enumerable.Repeat(EdfScales.MaxMicrovolts - 1, channels)];
        _highest = [.. Enumerable.Repeat(-EdfScales.MaxMicrovolts, channels)];
        _bins = [.. Enumerable.Range(0, channels).Select(_ => new Dictionary<int, long>())];
        var buffer = RecordingBuffer.For(recording);
        var needsRange = EdfScales.Exact(recording.Format) is null;
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            Samples += block.Samples;
            LostSamples += block.LostBefore;
            if (!needsRange)
            {
                continue;
            }

            for (var i = 0; i < block.Samples * channels; i++)
            {
                Note(i % channels, buffer[i]);
            }
        }
    }

    public long Samples { get; }

    public long LostSamples { get; }

    /// <summary>The channel's whole range, unless a few glitches would make every other sample's step coarse.</summary>
    public ChannelScale ScaleOf(int channel)
    {
        var lowest = _lowest[channel];
        var highest = _highest[channel];
        if (highest - lowest > FineRangeMicrovolts)
        {
            var bins = _bins[channel].OrderBy(bin => bin.Key).ToList();
            var from = FirstCommon(bins) * BinMicrovolts;
            var to = (FirstCommon(Enumerable.Reverse(bins)) + 1) * BinMicrovolts;
            var spare = Math.Max(0, FineRangeMicrovolts - (to - from)) / 2;
            lowest = Math.Max(lowest, from - spare);
            highest = Math.Min(highest, to + spare);
        }

        return EdfScales.Spanning(Math.Floor(lowest), Math.Max(Math.Ceiling(highest), Math.Floor(lowest) + 1));
    }

    /// <summary>The first bin that lies beyond the glitches at this end.</summary>
    private int FirstCommon(IEnumerable<KeyValuePair<int, long>> bins)
    {
        var passed = 0L;
        foreach (var (bin, count) in bins)
        {
            passed += count;
            if (passed > GlitchShare * Samples)
            {
                return bin;
            }
        }

        return 0;
    }

    private void Note(int channel, float value)
    {
        if (float.IsFinite(value))
        {
            var microvolts = Math.Clamp(value, -EdfScales.MaxMicrovolts, EdfScales.MaxMicrovolts - 1);
            _lowest[channel] = Math.Min(_lowest[channel], microvolts);
            _highest[channel] = Math.Max(_highest[channel], microvolts);
            var bin = (int)Math.Floor(microvolts / BinMicrovolts);
            ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(_bins[channel], bin, out _);
            count++;
        }
    }
}
