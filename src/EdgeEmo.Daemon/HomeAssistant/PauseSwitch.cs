using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>A switch has one command topic, and pause and resume are two actions, each with its own place in the allow list.</summary>
internal sealed class PauseSwitch : IHostedService
{
    public const string Subtopic = "set/paused";

    public PauseSwitch(MessageBus bus, RequestRouter router) =>
        bus.Listen(bus.Prefix + Subtopic, (payload, isRetained) =>
        {
            var action =
                payload.Span.SequenceEqual("ON"u8) ? "pause"
                : payload.Span.SequenceEqual("OFF"u8) ? "resume"
                : null;
            if (action is not null && !isRetained)
            {
                _ = router.HandleAsync(action, "{}"u8.ToArray());
            }
        });

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
