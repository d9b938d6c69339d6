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
        (_lowest, _highest) = (
            [.. Enumerable.Repeat(EdfScales.MaxMicrovolts - 1, channels)],
            [.. Enumerable.Repeat(-EdfScales.MaxMicrovolts, channels)]
        );
        _bins = [.. Enumerable.Range(0, channels).Select(_ => new Dictionary<int, long>())];
        var (buffer, needsRange) = (new float[1024 * channels], EdfScales.Exact(recording.Format) is null);
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            (Samples, LostSamples) = (Samples + block.Samples, LostSamples + block.LostBefore);
            for (var i = 0; needsRange && i < block.Samples * channels; i++)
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
        var (lowest, highest) = (_lowest[channel], _highest[channel]);
        if (highest - lowest > FineRangeMicrovolts)
        {
            var bins = _bins[channel].OrderBy(bin => bin.Key).ToList();
            var (from, to) = (
                FirstCommon(bins) * BinMicrovolts,
                (FirstCommon(Enumerable.Reverse(bins)) + 1) * BinMicrovolts
            );
            var spare = Math.Max(0, FineRangeMicrovolts - (to - from)) / 2;
            (lowest, highest) = (Math.Max(lowest, from - spare), Math.Min(highest, to + spare));
        }

        return EdfScales.Spanning(Math.Floor(lowest), Math.Max(Math.Ceiling(highest), Math.Floor(lowest) + 1));
    }

    private int FirstCommon(IEnumerable<KeyValuePair<int, long>> bins)
    {
        var passed = 0L;
        return bins.FirstOrDefault(bin => (passed += bin.Value) > GlitchShare * Samples).Key;
    }

    private void Note(int channel, float value)
    {
        if (float.IsFinite(value))
        {
            var microvolts = Math.Clamp(value, -EdfScales.MaxMicrovolts, EdfScales.MaxMicrovolts - 1);
            (_lowest[channel], _highest[channel]) = (
                Math.Min(_lowest[channel], microvolts),
                Math.Max(_highest[channel], microvolts)
            );
            CollectionsMarshal.GetValueRefOrAddDefault(
                _bins[channel],
                (int)Math.Floor(microvolts / BinMicrovolts),
                out _
            )++;
        }
    }
}
