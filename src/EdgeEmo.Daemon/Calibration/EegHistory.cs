using EdgeEmo.Core;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The wearer's last five minutes of EEG, from which trials are cut. Paused seconds are not kept.</summary>
internal sealed class EegHistory(TimeProvider clock) : IEngineTap, IEndsWithWearer
{
    /// <summary>A little more than is promised, for the time that a request takes to arrive.</summary>
    private const int SlotCount = TrialLength.MaxSeconds + 10;

    private readonly Lock _gate = new();
    private readonly Slot[] _slots = new Slot[SlotCount];
    private float[] _microvolts = [];
    private Montage? _montage;
    private long _newestT;
    private long _keptAfterT;

    public long NewestT => Volatile.Read(ref _newestT);

    /// <summary>The seconds up to this one may be another person's, and are gone.</summary>
    public long KeptAfterT => Volatile.Read(ref _keptAfterT);

    private int ValuesPerSecond => EegWindow.RateHz * _montage!.Count;

    public Task FollowAsync(WearerChange change)
    {
        if (change.MayBeAnotherPerson)
        {
            // Once any EEG has come, a second is under way that began before the change.
            ForgetUpTo(Volatile.Read(ref _montage) is null ? 0 : NewestT + 1);
        }

        return Task.CompletedTask;
    }

    public void Forget() => ForgetUpTo(NewestT);

    public void OnBegin(StreamFormat format, EmotionEngine engine)
    {
        lock (_gate)
        {
            if (!format.Montage.Equals(_montage))
            {
                _montage = format.Montage;
                _microvolts = new float[SlotCount * ValuesPerSecond];
                Array.Clear(_slots);
            }
        }
    }

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        var t = live.State.T;
        lock (_gate)
        {
            if (!live.TouchesPause && t > _keptAfterT)
            {
                _slots[t % SlotCount] = new Slot(t, clock.GetTimestamp(), live.State.IsUsable);
                var second = SecondAt(t);
                for (var sample = 0; sample < EegWindow.RateHz; sample++)
                {
                    raw.Sample(sample).CopyTo(second[(sample * _montage!.Count)..]);
                }
            }

            Volatile.Write(ref _newestT, t);
        }
    }

    /// <summary>
    /// The seconds after <paramref name="fromT"/>, up to and including <paramref name="toT"/>.
    /// Any that were not kept are NaN.
    /// </summary>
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
                var oldestT = Math.Max(0, _newestT - TrialLength.MaxSeconds);
                throw new InputException(
                    $"The EEG from t = {fromT} to {toT} is not at hand: only t = {oldestT} to {_newestT} is kept."
                );
            }

            var microvolts = new float[(toT - fromT) * ValuesPerSecond];
            Array.Fill(microvolts, float.NaN);
            var usableSeconds = 0;
            for (var t = fromT + 1; t <= toT; t++)
            {
                var slot = _slots[t % SlotCount];
                if (slot.T == t && IsRecent(slot))
                {
                    var secondInClip = (int)(t - fromT - 1);
                    SecondAt(t).CopyTo(microvolts.AsSpan(secondInClip * ValuesPerSecond));
                    usableSeconds += slot.IsUsable ? 1 : 0;
                }
            }

            return (new EegClip(_montage, microvolts), usableSeconds);
        }
    }

    private void ForgetUpTo(long t)
    {
        lock (_gate)
        {
            Array.Clear(_slots);
            Volatile.Write(ref _keptAfterT, Math.Max(t, _keptAfterT));
        }
    }

    // With the headset off, t stands still, and what was felt an hour ago is not how the wearer just felt.
    private bool IsRecent(Slot slot) => clock.GetElapsedTime(slot.Timestamp).TotalSeconds <= SlotCount;

    private Span<float> SecondAt(long t) => _microvolts.AsSpan((int)(t % SlotCount) * ValuesPerSecond, ValuesPerSecond);

    private readonly record struct Slot(long T, long Timestamp, bool IsUsable);
}
