using System.Text;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeEmo.Tests.Daemon;

public sealed class MessageBusTests
{
    private readonly HealthTracker _health = new(NullLogger<HealthTracker>.Instance);
    private readonly MessageBus _bus;

    public MessageBusTests() =>
        _bus = new MessageBus(new DeviceSettings("desk", "/unused", "000000"), _health, TimeProvider.System);

    [Fact]
    public void ANewSubscriberGetsWhatIsRetainedAndNothingStale()
    {
        _bus.PublishText("state", "old", Delivery.Fresh);
        _bus.PublishText("headset", "off", Delivery.Retained);
        _bus.PublishText("headset", "on", Delivery.Retained);
        using var subscription = _bus.Subscribe("test", capacity: 4);
        _bus.PublishText("headset", "on", Delivery.Retained);
        Assert.Equal(["edgeemo/desk/headset on"], Drain(subscription));
    }

    [Fact]
    public void ASlowSubscriberLosesOldStatesButNoRetainedMessage()
    {
        using var subscription = _bus.Subscribe("slow", capacity: 2);
        _bus.PublishText("headset", "on", Delivery.Retained);
        for (var t = 1; t <= 5; t++)
        {
            _bus.PublishText("state", $"{t}", Delivery.Fresh);
        }

        Assert.Equal(["edgeemo/desk/headset on", "edgeemo/desk/state 4", "edgeemo/desk/state 5"], Drain(subscription));
        Assert.Equal(4, _health.Drops["slow"].Count);
    }

    private static IEnumerable<string> Drain(MessageBus.Subscription subscription)
    {
        while (subscription.TryNext() is { } message)
        {
            yield return $"{message.Topic} {Encoding.UTF8.GetString(message.Payload.Span)}";
        }
    }
}
