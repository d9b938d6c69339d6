using System.Text;
using System.Threading.Channels;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>
/// Carries what the daemon says to whoever is listening: the broker connection, and each browser.
/// Publishing never waits.
/// </summary>
internal sealed class MessageBus(DeviceSettings device, HealthTracker health, TimeProvider clock)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Message> _retained = [];
    private readonly List<Subscription> _subscriptions = [];
    private readonly TaskCompletionSource _firstAttempt = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Listener[] _listeners = [];

    public delegate void Handler(ReadOnlyMemory<byte> payload, bool isRetained);

    /// <summary>Raised after each new connection to the broker.</summary>
    public event Action? Connected;

    /// <summary>Raised when the broker takes messages again after some may have been lost, in whatever way.</summary>
    public event Action? Recovered;

    /// <summary>Raised when a client of the embedded broker subscribes, with a test of the topics it hears.</summary>
    public event Action<Func<string, bool>>? ClientSubscribed;

    /// <summary>Raised with a topic that has gained or lost a listener.</summary>
    public event Action<string>? ListenersChanged;

    /// <summary>While it is set, a stop waits longer for a slow broker.</summary>
    public bool AwaitsReceipt { get; set; }

    public string Prefix { get; } = Topics.PrefixOf(device.Id);

    /// <summary>Completes once the broker has first been reached, or found unreachable.</summary>
    public Task FirstConnectionAttempt => _firstAttempt.Task;

    public IReadOnlyList<Listener> Listeners => _listeners;

    public void Publish<TMessage>(Topic<TMessage> topic, TMessage message)
        where TMessage : class => Publish(topic.Name, Wire.Bytes(message), topic.Delivery);

    public void Publish(string subtopic, ReadOnlyMemory<byte> payload, Delivery delivery) =>
        Send(new Message(Prefix + subtopic, subtopic, payload, delivery, clock.GetTimestamp()));

    public void PublishText(string subtopic, string payload, Delivery delivery) =>
        Publish(subtopic, Encoding.UTF8.GetBytes(payload), delivery);

    /// <summary>Publishes outside the daemon's own topics, such as to a lamp.</summary>
    public void PublishTo(string topic, ReadOnlyMemory<byte> payload, Delivery delivery, Action? onReceipt = null) =>
        Send(new Message(topic, null, payload, delivery, clock.GetTimestamp(), onReceipt));

    /// <summary>Hears one exact topic of the broker.</summary>
    public Listener Listen(string topic, Handler handle)
    {
        var listener = new Listener(topic, handle);
        lock (_gate)
        {
            _listeners = [.. _listeners, listener];
        }

        ListenersChanged?.Invoke(topic);
        return listener;
    }

    public void StopListening(Listener listener)
    {
        lock (_gate)
        {
            _listeners = [.. _listeners.Where(other => other != listener)];
        }

        ListenersChanged?.Invoke(listener.Topic);
    }

    /// <summary>For a retained topic that is no longer ours, and that a later connection must leave alone.</summary>
    public void Forget(string topic)
    {
        lock (_gate)
        {
            _retained.Remove(topic);
        }
    }

    /// <summary>A queue that starts with every retained message, and drops its oldest when full.</summary>
    public Subscription Subscribe(string name, int capacity)
    {
        lock (_gate)
        {
            var subscription = new Subscription(this, capacity, health.DropCounter(name));
            _subscriptions.Add(subscription);
            return subscription;
        }
    }

    public void NoteConnectionAttempt(bool isConnected)
    {
        _firstAttempt.TrySetResult();
        if (isConnected)
        {
            Connected?.Invoke();
            NoteRecovery();
        }
    }

    public void NoteRecovery() => Recovered?.Invoke();

    public void NoteClientSubscription(Func<string, bool> hears) => ClientSubscribed?.Invoke(hears);

    private void Send(Message message)
    {
        lock (_gate)
        {
            if (message.Delivery == Delivery.Retained)
            {
                if (message.OnReceipt is null && IsRetainedAlready(message))
                {
                    return;
                }

                _retained[message.Topic] = message;
            }

            foreach (var subscription in _subscriptions)
            {
                subscription.Offer(message);
            }
        }
    }

    private bool IsRetainedAlready(Message message) =>
        _retained.TryGetValue(message.Topic, out var held) && held.Payload.Span.SequenceEqual(message.Payload.Span);

    internal sealed record Listener(string Topic, Handler Handle);

    /// <summary>For one reader.</summary>
    internal sealed class Subscription : IDisposable
    {
        private readonly MessageBus _bus;
        private readonly HealthTracker.Counter _drops;
        private readonly Channel<Message> _queue;

        /// <summary>
        /// Retained topics whose latest message the reader has not had and will not find in its queue.
        /// </summary>
        private readonly HashSet<string> _missedTopics;

        public Subscription(MessageBus bus, int capacity, HealthTracker.Counter drops)
        {
            _bus = bus;
            _drops = drops;
            _missedTopics = [.. bus._retained.Keys];
            var options = new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest };
            _queue = Channel.CreateBounded<Message>(options, OnDropped);
        }

        public async ValueTask<Message> NextAsync(CancellationToken stop) =>
            TryNext() ?? await _queue.Reader.ReadAsync(stop);

        public Message? TryNext()
        {
            lock (_bus._gate)
            {
                while (_missedTopics.Count > 0)
                {
                    var topic = _missedTopics.First();
                    _missedTopics.Remove(topic);
                    if (_bus._retained.TryGetValue(topic, out var retained))
                    {
                        return retained;
                    }
                }
            }

            return _queue.Reader.TryRead(out var message) ? message : null;
        }

        public void Dispose()
        {
            lock (_bus._gate)
            {
                _bus._subscriptions.Remove(this);
            }
        }

        internal void Offer(Message message)
        {
            _missedTopics.Remove(message.Topic);
            _queue.Writer.TryWrite(message);
        }

        private void OnDropped(Message dropped)
        {
            _drops.Add();
            if (ReferenceEquals(_bus._retained.GetValueOrDefault(dropped.Topic), dropped))
            {
                _missedTopics.Add(dropped.Topic);
            }
        }
    }
}
