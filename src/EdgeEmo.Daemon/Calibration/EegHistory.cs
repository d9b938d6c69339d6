using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The last five minutes of EEG, from which trials are cut. Paused seconds are not kept.</summary>
internal sealed class EegHistory(TimeProvider clock) : IEngineTap
{
    public const int KeptSeconds = 300;

    /// <summary>A little more than is promised, for the time that a request takes to arrive.</summary>
    private const int SlotCount = KeptSeconds + 10;

    private readonly Lock _gate = new();
    private readonly (long T, long Timestamp, bool IsUsable)[] _slots = new (long, long, bool)[SlotCount];
    private float[] _microvolts = [];
    private Montage? _montage;
    private long _newestT;

    public long NewestT => Volatile.Read(ref _newestT);

    public void OnBegin(StreamFormat format, EmotionEngine engine)
    {
        lock (_gate)
        {
            if (!format.Montage.Equals(_montage))
            {
                _montage = format.Montage;
                _microvolts = new float[SlotCount * EegWindow.RateHz * _montage.Count];
                Array.Clear(_slots);
            }
        }
    }

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        var t = live.State.T;
        lock (_gate)
        {
            if (live.State.Reason != Reason.Paused)
            {
                _slots[t % SlotCount] = (t, clock.GetTimestamp(), live.State.IsUsable);
                var second = SecondAt(t);
                for (var sample = 0; sample < EegWindow.RateHz; sample++)
                {
                    raw.Sample(sample).CopyTo(second[(sample * _montage!.Count)..]);
                }
            }

            Volatile.Write(ref _newestT, t);
        }
    }

    /// <summary>The seconds after <paramref name="fromT"/> up to and including <paramref name="toT"/>. Any that were not kept are NaN.</summary>
    public (EegClip Clip, int UsableSeconds) Cut(long fromT, long toT)
    {
        lock (_gate)
        {
            if (_montage is null || _newestT == 0)
            {
                throw new InputException("No EEG has arrived yet. Switch the headset on and wear it first.");
            }

            if (toT > _newestT || fromT < _newestT - SlotCount)
            {
                throw new InputException(
                    $"The EEG from t = {fromT} to {toT} is not at hand: only t = {Math.Max(0, _newestT - KeptSeconds)} to {_newestT} is kept."
                );
            }

            var secondLength = EegWindow.RateHz * _montage.Count;
            var microvolts = new float[(toT - fromT) * secondLength];
            Array.Fill(microvolts, float.NaN);
            var usableSeconds = 0;
            for (var t = fromT + 1; t <= toT; t++)
            {
                // With the headset off, t stands still; what was felt an hour ago is not how the wearer just felt.
                var slot = _slots[t % SlotCount];
                if (slot.T == t && clock.GetElapsedTime(slot.Timestamp).TotalSeconds <= SlotCount)
                {
                    SecondAt(t).CopyTo(microvolts.AsSpan((int)(t - fromT - 1) * secondLength));
                    usableSeconds += slot.IsUsable ? 1 : 0;
                }
            }

            return (new EegClip(_montage, microvolts), usableSeconds);
        }
    }

    private Span<float> SecondAt(long t) =>
        _microvolts.AsSpan((int)(t % SlotCount) * (_microvolts.Length / SlotCount), _microvolts.Length / SlotCount);
}
