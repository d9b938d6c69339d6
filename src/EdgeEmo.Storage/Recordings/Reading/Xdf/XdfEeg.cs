using EdgeEmo.Core;
using EdgeEmo.Storage.Recordings.Reading.Tables;

namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

/// <summary>Chooses the stream that holds the EEG, and reads its electrodes as the rows of a table.</summary>
internal sealed class XdfEeg
{
    /// <summary>An offset that jumps by more than this belongs to a clock that was started again.</summary>
    private const double ResetSeconds = 1;

    private const double LargestValue = 1e15;

    private readonly XdfChunks _chunks;
    private readonly uint _id;
    private readonly XdfSamples _samples;
    private readonly int[] _electrodeOfChannel;
    private double _heldOffsetSeconds;
    private long _index;

    public XdfEeg(string path, XdfChunks chunks, XdfSurvey survey, ReadOptions options, RecordingNotes notes)
    {
        _chunks = chunks;
        (_id, Stream) = Choose(path, survey.Streams, options, notes);
        _samples = new XdfSamples(Stream, chunks);
        var labels = ChannelMap.Resolve(path, Stream.Labels, options.Channels, notes);
        Electrodes = [.. labels.Index().Where(channel => channel.Item.Electrode is not null)];
        _electrodeOfChannel = [.. labels.Select((_, channel) => Electrodes.FindIndex(kept => kept.Channel == channel))];
        if (Electrodes.Count == 0)
        {
            notes.Warn(
                $"None of the {labels.Length} channels of {Names.Quote(Stream.Name)} is a 10-10 electrode "
                    + $"({ChannelMap.Some(Stream.Labels)}). "
                    + "If some are EEG, name each in order with --channels, with _ for one to skip."
            );
        }
    }

    public XdfStream Stream { get; }

    public List<(int Channel, ChannelLabel Label)> Electrodes { get; }

    /// <summary>
    /// A row's stamp follows the sender's clock but for its resets, since the jitter of the offsets would pass for
    /// gaps. Its counter is its time on the recording computer.
    /// </summary>
    public bool TryRead(Span<double> values, out SampleRow row)
    {
        row = default;
        while (!_samples.MoveNext())
        {
            if (!_chunks.MoveNext())
            {
                return false;
            }

            if (_chunks.Tag == XdfTag.Samples && _chunks.StreamId == _id)
            {
                _samples.BeginChunk();
            }
        }

        foreach (var electrode in _electrodeOfChannel)
        {
            var value = _samples.ReadNumber();
            if (electrode >= 0)
            {
                values[electrode] = Math.Abs(value) < LargestValue ? value : double.NaN;
            }
        }

        var offsetSeconds = _samples.OffsetSeconds;
        if (_index == 0 || Math.Abs(offsetSeconds - _heldOffsetSeconds) > ResetSeconds)
        {
            _heldOffsetSeconds = offsetSeconds;
        }

        var stamp = _samples.StampSeconds;
        row = new SampleRow(Line: _index + 1, _index, stamp + _heldOffsetSeconds, Counter: stamp + offsetSeconds);
        _index++;
        return true;
    }

    private static (uint Id, XdfStream Stream) Choose(
        string path,
        Dictionary<uint, XdfStream> streams,
        ReadOptions options,
        RecordingNotes notes
    )
    {
        static int ElectrodeCount(XdfStream stream) =>
            stream.Labels.Count(label => ChannelLabel.Parse(label).Electrode is not null);
        static bool IsOfTypeEeg(XdfStream stream) => stream.Type.ToUpperInvariant() is "EEG" or "EXG" or "SIGNAL";

        // A stream of contact quality or of band powers may have the electrodes' names too, but is slow.
        var ranked = streams
            .Where(entry => entry.Value is { IsText: false, HasSamples: true })
            .Where(entry => entry.Value.RateHz > 0 || (options.RateHz is not null && IsOfTypeEeg(entry.Value)))
            .OrderByDescending(entry => entry.Value.RateHz >= RecordingNotes.SlowestEegHz)
            .ThenByDescending(entry => IsOfTypeEeg(entry.Value))
            .ThenByDescending(entry => ElectrodeCount(entry.Value))
            .ToList();
        if (ranked.Count == 0)
        {
            var names = streams.Count == 0 ? "none" : ChannelMap.Some(streams.Values.Select(stream => stream.Name));
            throw new InputException(
                $"{path} is an XDF recording with no samples at a regular rate (its streams: {names}). "
                    + "Record the EEG stream too. If it states no rate, give one with --rate."
            );
        }

        var others = ranked
            .Skip(1)
            .Select(entry => entry.Value)
            .Where(IsOfTypeEeg)
            .Select(other => other.Name)
            .ToList();
        if (others.Count > 0)
        {
            notes.Warn(
                $"Only the stream {Names.Quote(ranked[0].Value.Name)} was read, and not {ChannelMap.Some(others)}."
            );
        }

        return (ranked[0].Key, ranked[0].Value);
    }
}
