using System.Text;
using System.Text.Json;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>Another daemon's message on our <c>health</c> topic means that the two share one device id.</summary>
/// <param name="ownInstance">What our own messages have as their instance.</param>
internal sealed class SharedIdWatch(string ownInstance, string deviceId, HealthTracker health, TimeProvider clock)
{
    private const string Part = "device_id";
    private static readonly TimeSpan RivalGoneAfter = TimeSpan.FromMinutes(1);

    private readonly byte[] _ownInstance = Encoding.UTF8.GetBytes($"\"{ownInstance}\"");

    /// <summary>The last word of the run before this one.</summary>
    private HealthMessage? _predecessor;

    private bool _hasHeardOwn;
    private long _rivalTimestamp;

    public void OnHealthHeard(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        // Nearly every message is our own, and is not worth parsing.
        if (payload.Span.IndexOf(_ownInstance) >= 0)
        {
            _hasHeardOwn = true;
            return;
        }

        if (TryRead(payload.Span) is not { Instance: not null } heard)
        {
            return;
        }

        if (isRetained && !_hasHeardOwn)
        {
            _predecessor = heard;
        }
        else if (!isRetained || !IsFromPredecessor(heard))
        {
            Volatile.Write(ref _rivalTimestamp, clock.GetTimestamp());
            health.Report(
                Part,
                $"Another daemon on this broker also uses the device id '{deviceId}', so their states are mixed. "
                    + "Give each its own with --device or `device` in config.toml."
            );
        }
    }

    public void ForgetSilentRival()
    {
        if (clock.GetElapsedTime(Volatile.Read(ref _rivalTimestamp)) > RivalGoneAfter)
        {
            health.Clear(Part);
        }
    }

    private static HealthMessage? TryRead(ReadOnlySpan<byte> payload)
    {
        try
        {
            return Wire.Read<HealthMessage>(payload);
        }
        catch (JsonException)
        {
            // Anybody may publish there.
            return null;
        }
    }

    // A broker that restarts from its saved state may bring the earlier run's message back.
    private bool IsFromPredecessor(HealthMessage heard) =>
        heard.Instance == _predecessor?.Instance && heard.UptimeSeconds <= _predecessor.UptimeSeconds;
}
