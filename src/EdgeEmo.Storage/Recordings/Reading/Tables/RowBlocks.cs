using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Hands rows out in microvolts, as blocks that each end at a gap.</summary>
/// <param name="lostBeforeFirst">The samples that are missing before the queue's first row. Asked once a row.</param>
/// <param name="onTaken">Called for each row, once it is the <see cref="Last"/>.</param>
internal sealed class RowBlocks(
    RowQueue ahead,
    double[] microvoltsPerUnit,
    double rateHz,
    RecordingNotes notes,
    Func<long> lostBeforeFirst,
    Action onTaken
)
{
    /// <summary>With no electrodes, no buffer is ever full.</summary>
    private const int MostBlockSamples = 4096;

    private long? _lostBeforeFirst;

    public SampleRow Last { get; private set; } = new(0, -1, double.NaN, double.NaN);

    /// <summary>So far, lost ones included.</summary>
    public long Samples { get; private set; }

    /// <summary>The time of the <see cref="Last"/> row.</summary>
    public double LastSeconds => (Samples - 1) / rateHz;

    /// <summary>A block with no samples is the end.</summary>
    public RecordingBlock Read(Span<float> microvolts)
    {
        var channels = microvoltsPerUnit.Length;
        ArgumentOutOfRangeException.ThrowIfLessThan(microvolts.Length, channels, nameof(microvolts));
        var samples = 0;
        var lost = 0L;
        while (samples < MostBlockSamples && microvolts.Length >= channels && ahead.Fill())
        {
            // Kept, because a gap ends this block and belongs to the next.
            _lostBeforeFirst ??= lostBeforeFirst();
            if (_lostBeforeFirst > 0 && samples > 0)
            {
                break;
            }

            lost += _lostBeforeFirst.Value;
            TakeFirst(_lostBeforeFirst.Value, microvolts);
            _lostBeforeFirst = null;
            samples++;
            microvolts = microvolts[channels..];
        }

        return new RecordingBlock(samples, lost);
    }

    private void TakeFirst(long lost, Span<float> microvolts)
    {
        if (lost > 0)
        {
            notes.Gap(Samples / rateHz, lost / rateHz);
        }

        var values = ahead.FirstValues;
        for (var i = 0; i < values.Length; i++)
        {
            microvolts[i] = (float)(values[i] * microvoltsPerUnit[i]);
        }

        Last = ahead[0];
        Samples += lost + 1;
        onTaken();
        ahead.DropFirst();
    }
}
