using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Files;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary><c>pause</c> and <c>resume</c>. A pause outlasts a restart: only the wearer ends it.</summary>
internal sealed class PauseActions(
    DeviceSettings device,
    EngineControl engine,
    IEnumerable<IEndsOnPause> activities,
    StatusFeed status,
    HealthTracker health,
    ILogger<PauseActions> log
) : IActionProvider, IHostedService
{
    private const string Part = "pause";

    private readonly string _markerPath = Path.Combine(device.StateDir, "paused");

    public IEnumerable<ActionHandler> Handlers =>
        [
            ActionHandler.For(Actions.Pause, _ => PauseAsync()),
            ActionHandler.For(Actions.Resume, _ => Set(isPaused: false)),
        ];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        if (File.Exists(_markerPath))
        {
            log.LogInformation("Still paused from before the restart. The resume request ends it.");
            Apply(isPaused: true);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task<PauseReply> PauseAsync()
    {
        var reply = Set(isPaused: true);
        foreach (var activity in activities)
        {
            await activity.EndForPauseAsync();
        }

        return reply;
    }

    private PauseReply Set(bool isPaused)
    {
        Apply(isPaused);
        Store(isPaused);
        return new PauseReply(isPaused);
    }

    // The engine is told within the update, so that it and the status agree however two requests overlap.
    private void Apply(bool isPaused) =>
        status.Update(current =>
        {
            engine.IsPaused = isPaused;
            return current with { IsPaused = isPaused };
        });

    private void Store(bool isPaused)
    {
        try
        {
            if (isPaused)
            {
                Disk.Instance.CreateFolder(device.StateDir);
                Disk.Instance.ReplaceText(_markerPath, "");
            }
            else if (File.Exists(_markerPath))
            {
                File.Delete(_markerPath);
            }

            health.Clear(Part);
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            health.Report(Part, $"A restart will forget the last pause or resume: {unwritable.Message}");
        }
    }
}
