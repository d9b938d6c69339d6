using EdgeEmo.Daemon.Health;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>
/// An output that acts on each state, off the engine's thread. Its failure shows in <c>health</c> and stops nothing
/// else.
/// </summary>
internal abstract class StateConsumer(string name, StateFeed states, HealthTracker health) : BackgroundService
{
    private readonly StateFeed.Subscription _states = states.Subscribe(name);

    protected abstract void OnState(in LiveState live);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var subscription = _states;

        // A wait that takes a token allocates, so stopping ends the queue instead.
        using var stopping = stoppingToken.Register(() =>
            subscription.Queue.Writer.TryComplete(new OperationCanceledException(stoppingToken))
        );
        var hasFailed = false;
        while (true)
        {
            var live = await subscription.NextAsync(CancellationToken.None);
            try
            {
                OnState(live);
                if (hasFailed)
                {
                    health.Clear(name);
                    hasFailed = false;
                }
            }
            catch (Exception failure)
            {
                health.Report(name, $"The {name} output failed: {failure.Message}");
                health.LogIfBug(failure);
                hasFailed = true;
            }
        }
    }
}
