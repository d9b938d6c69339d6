using EdgeEmo.Daemon.Time;

namespace EdgeEmo.Testing;

/// <summary>A system whose clock a test can leave unset, step, synchronise and reboot. It starts right.</summary>
/// <param name="truth">The real time of the test's world.</param>
public sealed class TestSystemClock(TimeProvider truth) : ISystemClock
{
    private static readonly TimeSpan Booting = TimeSpan.FromSeconds(30);

    private volatile State _state = new("boot-1", truth.GetUtcNow() - Booting, TimeSpan.Zero, IsSynchronised: true);

    public DateTimeOffset UtcNow => truth.GetUtcNow() + _state.Error;

    public TimeSpan Uptime => truth.GetUtcNow() - _state.BootedAt;

    public string BootId => _state.BootId;

    public bool IsSynchronised() => _state.IsSynchronised;

    /// <summary>Steps the clock to so far ahead of the truth, with no time server.</summary>
    public void SetWrongBy(TimeSpan error) => _state = _state with { Error = error, IsSynchronised = false };

    public void Synchronise() => _state = _state with { Error = TimeSpan.Zero, IsSynchronised = true };

    /// <summary>Call it while the daemon is stopped.</summary>
    public void Reboot() => _state = _state with { BootId = $"{BootId}+", BootedAt = truth.GetUtcNow() - Booting };

    private sealed record State(string BootId, DateTimeOffset BootedAt, TimeSpan Error, bool IsSynchronised);
}
