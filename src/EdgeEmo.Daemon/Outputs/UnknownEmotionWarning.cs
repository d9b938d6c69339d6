using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Shows the configuration's unknown emotions in <c>health</c>, until a profile learns them.</summary>
internal sealed class UnknownEmotionWarning(Live<UnknownEmotions> unknown, StatusFeed status, HealthTracker health)
    : IHostedService
{
    private const string Part = "emotions";

    private readonly Lock _gate = new();
    private Dictionary<string, string> _warnings = [];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Take(unknown.Value);
        unknown.Replaced += Take;
        status.Changed += Show;
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Take(UnknownEmotions emotions)
    {
        _warnings = emotions.Warnings.ToDictionary();
        Show(status.Current);
    }

    private void Show(DaemonStatus current)
    {
        lock (_gate)
        {
            foreach (var label in current.Summary?.Model?.Labels ?? [])
            {
                _warnings.Remove(label);
            }

            health.Set(Part, _warnings.Count == 0 ? null : string.Join(' ', _warnings.Values));
        }
    }
}
