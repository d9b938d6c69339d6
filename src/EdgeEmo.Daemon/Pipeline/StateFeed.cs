using System.Threading.Channels;
using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>
/// Hands each state to every subscriber's own bounded queue. A slow subscriber loses its oldest states and delays
/// nobody.
/// </summary>
internal sealed class StateFeed(HealthTracker health)
{
    private const int QueueStates = 512;

    private readonly Lock _gate = new();
    private volatile Subscription[] _subscriptions = [];

    /// <param name="name">What <c>health</c> calls this queue when it drops states.</param>
    public Subscription Subscribe(string name)
    {
        var drops = health.DropCounter(name);
        var options = new BoundedChannelOptions(QueueStates) { FullMode = BoundedChannelFullMode.DropOldest };
        var subscription = new Subscription(this, Channel.CreateBounded<LiveState>(options, _ => drops.Add()));
        lock (_gate)
        {
            _subscriptions = [.. _subscriptions, subscription];
        }

        return subscription;
    }

    public void Publish(in LiveState live)
    {
        foreach (var subscription in _subscriptions)
        {
            subscription.Queue.Writer.TryWrite(live);
        }
    }

    internal sealed class Subscription(StateFeed feed, Channel<LiveState> queue) : IDisposable
    {
        public Channel<LiveState> Queue => queue;

        public ValueTask<LiveState> NextAsync(CancellationToken stop) => queue.Reader.ReadAsync(stop);

        public void Dispose()
        {
            lock (feed._gate)
            {
                feed._subscriptions = [.. feed._subscriptions.Where(other => other != this)];
            }
        }
    }
}
