using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Health;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>Shows on the page, and in <c>health</c>, what was wrong with the file on the boot partition.</summary>
internal sealed class CardNote(HealthTracker health, Machine? machine = null) : IHostedService
{
    /// <summary>Written by <c>edgeemo card</c>, which runs just before the service.</summary>
    public const string Path = "/run/edgeemo-card/problem";

    public Task StartAsync(CancellationToken cancellationToken)
    {
        health.Set("card", (machine ?? new Machine()).Read(Path));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
