using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>
/// The present sitting. It ends when the headset comes off, with a change of wearer, and with the daemon.
/// </summary>
internal sealed class Sitting : IEngineTap, IEndsWithWearer
{
    private const int OffAfterSeconds = 20;

    private readonly WornTracker _worn = new(OffAfterSeconds);
    private volatile int _id = NewId();
    private volatile int _wornSeconds;

    /// <summary>There is a new <see cref="Id"/>.</summary>
    public event Action? Began;

    /// <summary>Random, because a count would repeat after a rollback, and a clock may be unset.</summary>
    public int Id => _id;

    /// <summary>For how long the headset has been on, whoever wore it. It is 0 while the headset is off.</summary>
    public int WornSeconds => _wornSeconds;

    public Task FollowAsync(WearerChange change)
    {
        if (change.MayBeAnotherPerson)
        {
            _id = NewId();
            Began?.Invoke();
        }

        return Task.CompletedTask;
    }

    public void OnSecond(in LiveState live, EegWindow raw)
    {
        // A pause hides the signal, and says nothing about the headset.
        if (!live.TouchesPause)
        {
            AddSecond(live.State.IsUsable);
        }
    }

    public void OnSilence(in LiveState live) => AddSecond(isUsable: false);

    private static int NewId() => Random.Shared.Next();

    private void AddSecond(bool isUsable)
    {
        _worn.AddSecond(isUsable);

        // The id changes only at the next putting on, so that a label sent just after taking off still belongs here.
        if (_worn.IsWorn && _wornSeconds == 0)
        {
            _id = NewId();

            // Not on the engine's thread, which must never wait for a handler.
            _ = Task.Run(() => Began?.Invoke());
        }

        _wornSeconds = _worn.IsWorn ? _wornSeconds + 1 : 0;
    }
}
