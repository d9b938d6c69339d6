using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Osc;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Streams;

/// <summary>Passes Mind Monitor's marker buttons on to the recording.</summary>
internal sealed class OscMarkers(IEegSource source, MarkerIntake markers) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        if (source is OscSource osc)
        {
            osc.Marked += text => markers.Take(text, atSeconds: null);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
