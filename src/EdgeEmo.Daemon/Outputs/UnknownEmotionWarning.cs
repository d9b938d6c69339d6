using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Shows the configuration's unknown emotions in <c>health</c>, until a profile learns them.</summary>
internal sealed class UnknownEmotionWarning(UnknownEmotions unknown, StatusFeed status, HealthTracker health)
    : IHostedService
{
    private const string Part = "emotions";

    private readonly Dictionary<string, string> _warnings = unknown.Warnings.ToDictionary();

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Show(status.Current);
        status.Changed += Show;
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Show(DaemonStatus current)
    {
        foreach (var label in current.Summary?.Model?.Labels ?? [])
        {
            _warnings.Remove(label);
        }

        if (_warnings.Count == 0)
        {
            health.Clear(Part);
        }
        else
        {
            health.Report(Part, string.Join(' ', _warnings.Values));
        }
    }
}
