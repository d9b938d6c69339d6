using System.IO.Pipelines;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Web;

public sealed class EventStreamsTests
{
    private const int QueueMessages = 64;

    [Fact]
    public async Task AStalledBrowserLosesItsOldestMessagesAndIsThenCutOff()
    {
        var clock = new FakeTimeProvider();
        var health = new HealthTracker(NullLogger<HealthTracker>.Instance);
        var bus = new MessageBus(new DeviceSettings("test", "", ""), health, clock);
        var unread = new Pipe(new PipeOptions(pauseWriterThreshold: 2, resumeWriterThreshold: 1));
        var context = new DefaultHttpContext { Response = { Body = unread.Writer.AsStream() } };
        var serving = new EventStreams(bus, clock).ServeAsync(
            context,
            body => EventStreams.Write(body, "setup", "{}"u8),
            (_, _) => { }
        );

        for (var i = 0; i < 1000; i++)
        {
            bus.PublishText("state", "{}", Delivery.Fresh);
        }

        var dropped = health.Drops["page"].Count;
        Assert.Equal(1000 - QueueMessages, dropped);
        Assert.False(serving.IsCompleted);

        clock.Advance(EventStreams.StalledAfter);
        await serving.WaitAsync(Wait.Deadline);
        bus.PublishText("state", "{}", Delivery.Fresh);
        Assert.Equal(dropped, health.Drops["page"].Count);
    }
}
