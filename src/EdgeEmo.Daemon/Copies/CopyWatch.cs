using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Copies;

/// <summary>Passes the notes of the copies on to the <c>copies</c> topic, to <c>health</c> and to the lights.</summary>
internal sealed class CopyWatch(
    CopySettings settings,
    MessageBus bus,
    HealthTracker health,
    TimeProvider clock,
    Machine? machine = null
) : IHostedService
{
    /// <summary>Somebody stands waiting for a stick's light, but nobody for the remote.</summary>
    private static readonly TimeSpan StickInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RemoteInterval = TimeSpan.FromSeconds(30);

    private readonly CopyNotes _notes = new(settings, machine ?? new Machine());
    private readonly Lock _gate = new();
    private CopiesMessage? _shown;
    private ITimer? _timer;

    public event Action<CopiesMessage>? Changed;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Look();
        if (settings.Key is not null || settings.Remote is not null)
        {
            var interval = settings.Key is null ? RemoteInterval : StickInterval;
            _timer = clock.CreateTimer(_ => Look(), state: null, interval, interval);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => _timer?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    private static string? ProblemOf(CopyStatus status) => status.Phase == CopyPhase.Failed ? status.Message : null;

    private void Look()
    {
        lock (_gate)
        {
            var copies = ReadNotes();
            if (copies is null || copies == _shown)
            {
                return;
            }

            _shown = copies;
            bus.Publish(Topics.Copies, copies);
            health.Set("stick", ProblemOf(copies.Stick));
            health.Set("remote", ProblemOf(copies.Remote));
            Changed?.Invoke(copies);
        }
    }

    private CopiesMessage? ReadNotes()
    {
        try
        {
            return _notes.Read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            health.Report("stick", $"The daemon cannot tell how a stick's copy stands. {failure.Message}");
            return _shown = null;
        }
    }
}
