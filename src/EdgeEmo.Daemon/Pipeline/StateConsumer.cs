using EdgeEmo.Daemon.Health;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>
/// An output that acts on each state, off the engine's thread. Its failure shows in <c>health</c> and stops nothing
/// else.
/// </summary>
internal abstract class StateConsumer : BackgroundService
{
    private readonly TaskCompletionSource<StateFeed.Subscription> _subscribed = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );

    private readonly string _name;
    private readonly StateFeed _states;
    private readonly HealthTracker _health;

    /// <param name="startsIdle">It gets no states, and so costs nothing, until <see cref="TakeStates"/>.</param>
    protected StateConsumer(string name, StateFeed states, HealthTracker health, bool startsIdle = false)
    {
        _name = name;
        _states = states;
        _health = health;
        if (!startsIdle)
        {
            TakeStates();
        }
    }

    protected abstract void OnState(in LiveState live);

    protected void TakeStates()
    {
        if (!_subscribed.Task.IsCompleted)
        {
            _subscribed.SetResult(_states.Subscribe(_name));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var subscription = await _subscribed.Task.WaitAsync(stoppingToken);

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
                    _health.Clear(_name);
                    hasFailed = false;
                }
            }
            catch (Exception failure)
            {
                _health.Report(_name, $"The {_name} output failed: {failure.Message}");
                _health.LogIfBug(failure);
                hasFailed = true;
            }
        }
    }
}
