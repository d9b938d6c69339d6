using System.Runtime.CompilerServices;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// What the engine's thread hands the recorder: one second of raw samples, or the part of one that a silence cut off.
/// </summary>
internal struct EegPiece
{
    /// <summary>Null before the first stream.</summary>
    public StreamFormat? Format;

    /// <summary>An <see cref="EegRow"/> for each sample.</summary>
    public Memory<float> Rows;

    /// <summary>How many of the rows are filled, lost samples included.</summary>
    public int Count;

    /// <summary>The last whole second before this piece.</summary>
    public long AfterT;

    /// <summary>How many received samples came before this piece, since the daemon started.</summary>
    public long FramesBefore;

    /// <summary>When its first row was taken, on the monotonic clock, going by its least delayed sample.</summary>
    public double StartSeconds;

    public bool StartsSecond;

    /// <summary>Nothing is missing between the piece before and this one.</summary>
    public bool Continues;

    /// <summary>
    /// The state that ends this piece's second, or that fills a silence; null where a new stream cut the second short.
    /// </summary>
    public LiveState? Live;

    /// <summary>How the engine stood when it took these samples.</summary>
    public EmotionModel? Model;
    public Hold Hold;
    public EngineMemory Memory;

    public readonly bool EndsSecond => Live is { HasEeg: true };

    public readonly EegRow Row(int sample)
    {
        var length = EegRow.LengthFor(Format!);
        return new EegRow(Rows.Span.Slice(sample * length, length), Format!.Montage.Count);
    }

    /// <summary>Turns the samples that were received before that one into lost ones. Null if none is left.</summary>
    public readonly EegPiece? WithGapBefore(long frame)
    {
        var rest = this;
        for (var sample = 0; sample < Count; sample++)
        {
            if (Row(sample).IsLost)
            {
                continue;
            }

            if (rest.FramesBefore >= frame)
            {
                return rest;
            }

            Row(sample).MarkLost();
            rest.FramesBefore++;
        }

        return null;
    }

    [InlineArray(EmotionEngine.WholeMemoryBytes)]
    public struct EngineMemory
    {
        private byte _first;
    }
}
