using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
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
    Calibrator calibrator,
    StatusFeed status,
    HealthTracker health,
    ILogger<PauseActions> log
) : IActionProvider, IHostedService
{
    private readonly string _markerPath = Path.Combine(device.StateDir, "paused");

    public IEnumerable<RemoteAction> Actions =>
        [new("pause", [], _ => PauseAsync()), RemoteAction.Quick("resume", [], _ => Set(isPaused: false))];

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

    private async Task<JsonObject> PauseAsync()
    {
        var reply = Set(isPaused: true);
        if (calibrator.IsGuiding)
        {
            await calibrator.CancelAsync();
        }

        return reply;
    }

    private JsonObject Set(bool isPaused)
    {
        Apply(isPaused);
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

            health.Clear("pause");
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            health.Report("pause", $"A restart will forget the last pause or resume: {unwritable.Message}");
        }

        return new JsonObject { ["paused"] = isPaused };
    }

    private void Apply(bool isPaused) =>
        status.Update(current =>
        {
            engine.IsPaused = isPaused;
            return current with { IsPaused = isPaused };
        });
}
