using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>Decides when Home Assistant is told of the device, and gives the <c>discovery</c> action.</summary>
internal sealed class Discovery : IActionProvider
{
    private readonly Lock _gate = new();
    private readonly HomeAssistantSettings _settings;
    private readonly DeviceDescription _description;
    private readonly MessageBus _bus;

    /// <summary>The platform of each entity that Home Assistant may have, by its key.</summary>
    private Dictionary<string, string> _announced = [];

    private byte[] _payload = [];

    // What the payload was built from. Null has it built again.
    private IReadOnlyList<string>? _labels;
    private DaemonStatus? _status;

    private bool _isCleared;
    private bool _isRepeatDue;
    private bool _hasReconnected;

    public Discovery(HomeAssistantSettings settings, DeviceDescription description, MessageBus bus)
    {
        _settings = settings;
        _description = description;
        _bus = bus;
        bus.Listen(description.Topic, OnEarlierDiscovery);
        if (settings.IsEnabled)
        {
            bus.Listen(settings.BirthTopic, OnBirth);
            bus.Connected += OnConnected;
        }
    }

    public IEnumerable<ActionHandler> Handlers => [ActionHandler.For(Actions.Discovery, Run)];

    /// <summary>
    /// Called each second. True when the discovery has just gone out, or Home Assistant may otherwise have missed the
    /// summary.
    /// </summary>
    public bool Refresh(IReadOnlyList<string> labels, DaemonStatus status)
    {
        lock (_gate)
        {
            if (_isCleared)
            {
                return false;
            }

            var isNew = false;
            if (!ReferenceEquals(labels, _labels) || !ReferenceEquals(status, _status))
            {
                isNew = Rebuild(labels, status);
            }

            if (_isRepeatDue && !isNew)
            {
                // The broker holds this payload already, so the bus would not pass it on as a retained one.
                _bus.PublishTo(_description.Topic, _payload, Delivery.Event);
            }

            var hasGoneOut = isNew || _isRepeatDue || _hasReconnected;
            _isRepeatDue = false;
            _hasReconnected = false;
            return hasGoneOut;
        }
    }

    private static byte[] BytesOf(DiscoveryPayload payload) =>
        Wire.Bytes(payload, DiscoveryJson.Default.DiscoveryPayload);

    /// <summary>Publishes the description. True when that tells Home Assistant something new.</summary>
    private bool Rebuild(IReadOnlyList<string> labels, DaemonStatus status)
    {
        _labels = labels;
        _status = status;
        var description = _description.Build(labels, status);
        var hasRemoved = RemoveEntitiesMissingFrom(description);
        var payload = BytesOf(description);
        var isNew = hasRemoved || !payload.SequenceEqual(_payload);
        _payload = payload;
        _announced = description.Components.ToDictionary(entity => entity.Key, entity => entity.Value.Platform);
        _bus.PublishTo(_description.Topic, payload, Delivery.Retained);
        return isNew;
    }

    // An entity is removed by naming only its platform. One that is merely left out stays as a ghost.
    private bool RemoveEntitiesMissingFrom(DiscoveryPayload description)
    {
        var components = description.Components.ToDictionary();
        foreach (var (key, platform) in _announced)
        {
            components.TryAdd(key, new Entity(platform));
        }

        if (components.Count == description.Components.Count)
        {
            return false;
        }

        _bus.PublishTo(_description.Topic, BytesOf(description with { Components = components }), Delivery.Retained);
        return true;
    }

    private DiscoveryReply Run(DiscoveryRequest request)
    {
        var clears = request.Clear ?? false;
        if (!clears && !_settings.IsEnabled)
        {
            throw new InputException(
                "Discovery is switched off. Set home_assistant.enabled = true in the configuration."
            );
        }

        lock (_gate)
        {
            _isCleared = clears;
            _isRepeatDue = !clears;
            _status = null;
            if (clears)
            {
                Clear();
            }
        }

        return new DiscoveryReply(_description.Topic, clears);
    }

    private void Clear()
    {
        _payload = [];
        _announced = [];
        _bus.PublishTo(_description.Topic, _payload, Delivery.Retained);
    }

    private void OnBirth(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        if (isRetained || payload.IsEmpty || payload.Span.SequenceEqual("offline"u8))
        {
            return;
        }

        lock (_gate)
        {
            _isRepeatDue = true;
        }
    }

    private void OnConnected()
    {
        lock (_gate)
        {
            _hasReconnected = true;
        }
    }

    /// <summary>What the broker kept from an earlier run says what must be taken away now.</summary>
    private void OnEarlierDiscovery(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        if (!isRetained || payload.IsEmpty)
        {
            return;
        }

        lock (_gate)
        {
            if (_settings.IsEnabled)
            {
                NoteEarlierEntities(payload.Span);
            }
            else
            {
                Clear();
            }
        }
    }

    private void NoteEarlierEntities(ReadOnlySpan<byte> payload)
    {
        try
        {
            if (
                JsonSerializer.Deserialize(payload, DiscoveryJson.Default.EarlierPayload)?.Components is not { } earlier
            )
            {
                return;
            }

            foreach (var (key, entity) in earlier)
            {
                _announced.TryAdd(key, entity?.Platform ?? "button");
            }

            _status = null;
        }
        catch (JsonException)
        {
            // It is not ours, and is about to be overwritten.
        }
    }
}
