using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>Decides when Home Assistant is told of the device, and gives the <c>discovery</c> action.</summary>
internal sealed class Discovery : IActionProvider
{
    private readonly Lock _gate = new();
    private readonly HomeAssistantSettings _settings;
    private readonly DiscoveryMessage _message;
    private readonly MessageBus _bus;

    /// <summary>The platform of each component that Home Assistant may have, by its id.</summary>
    private Dictionary<string, string> _announced = [];
    private byte[] _payload = [];
    private IReadOnlyList<string>? _labels;
    private DaemonStatus? _status;
    private bool _isCleared;
    private bool _isRepeatDue;
    private bool _hasReconnected;

    public Discovery(HomeAssistantSettings settings, DiscoveryMessage message, MessageBus bus)
    {
        (_settings, _message, _bus) = (settings, message, bus);
        bus.Listen(message.Topic, OnEarlierDiscovery);
        if (settings.IsEnabled)
        {
            bus.Listen(settings.BirthTopic, OnBirth);
            bus.Connected += OnConnected;
        }
    }

    public IEnumerable<RemoteAction> Actions => [RemoteAction.Quick("discovery", ["clear"], Run)];

    /// <summary>Called each second. True when the discovery has just gone out, or Home Assistant may otherwise have missed the summary.</summary>
    public bool Refresh(IReadOnlyList<string> labels, DaemonStatus status)
    {
        lock (_gate)
        {
            if (_isCleared)
            {
                return false;
            }

            var isNew =
                !(ReferenceEquals(labels, _labels) && ReferenceEquals(status, _status)) && Rebuild(labels, status);
            if (_isRepeatDue && !isNew)
            {
                // The broker holds this payload already, so the bus would not pass it on as a retained one.
                _bus.PublishTo(_message.Topic, _payload, Delivery.Event);
            }

            var hasGoneOut = isNew || _isRepeatDue || _hasReconnected;
            (_isRepeatDue, _hasReconnected) = (false, false);
            return hasGoneOut;
        }
    }

    private static Dictionary<string, string> PlatformsOf(JsonNode? message) =>
        (message?["components"]?.AsObject() ?? []).ToDictionary(
            component => component.Key,
            component => (string?)component.Value?["platform"] ?? "button"
        );

    private bool Rebuild(IReadOnlyList<string> labels, DaemonStatus status)
    {
        (_labels, _status) = (labels, status);
        var message = _message.Build(labels, status);
        var (payload, platforms) = (Json.Bytes(message), PlatformsOf(message));
        var gone = _announced.Where(component => !platforms.ContainsKey(component.Key)).ToList();
        var isNew = gone.Count > 0 || !payload.SequenceEqual(_payload);
        if (gone.Count > 0)
        {
            // A component is removed by naming only its platform; one that is merely left out stays as a ghost.
            gone.ForEach(component =>
                message["components"]![component.Key] = new JsonObject { ["platform"] = component.Value }
            );
            _bus.PublishTo(_message.Topic, Json.Bytes(message), Delivery.Retained);
        }

        (_payload, _announced) = (payload, platforms);
        _bus.PublishTo(_message.Topic, payload, Delivery.Retained);
        return isNew;
    }

    private JsonObject Run(Request request)
    {
        var clears = request.Flag("clear") ?? false;
        if (!clears && !_settings.IsEnabled)
        {
            throw new InputException(
                "Discovery is switched off. Set home_assistant.enabled = true in the configuration."
            );
        }

        lock (_gate)
        {
            (_isCleared, _isRepeatDue, _status) = (clears, !clears, null);
            if (clears)
            {
                Clear();
            }
        }

        return new JsonObject { ["topic"] = _message.Topic, ["cleared"] = clears };
    }

    private void Clear()
    {
        (_payload, _announced) = ([], []);
        _bus.PublishTo(_message.Topic, _payload, Delivery.Retained);
    }

    private void OnBirth(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        lock (_gate)
        {
            _isRepeatDue |= !isRetained && payload.Length > 0 && !payload.Span.SequenceEqual("offline"u8);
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
            if (!_settings.IsEnabled)
            {
                Clear();
                return;
            }

            try
            {
                _announced = _announced
                    .UnionBy(PlatformsOf(JsonNode.Parse(payload.Span)), component => component.Key)
                    .ToDictionary();
                _status = null;
            }
            catch (Exception notOurs) when (notOurs is JsonException or InvalidOperationException or ArgumentException)
            {
                // It is about to be overwritten.
            }
        }
    }
}
