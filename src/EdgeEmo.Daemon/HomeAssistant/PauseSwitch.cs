using System.Text;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>
/// A switch has one command topic, but pause and resume are two actions, each with its own place in the allow list.
/// </summary>
internal sealed class PauseSwitch : IHostedService
{
    private readonly RequestRouter _router;

    public PauseSwitch(MessageBus bus, RequestRouter router)
    {
        _router = router;
        bus.Listen(bus.Prefix + Topics.SetPaused, OnCommand);
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void OnCommand(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        var action = Encoding.UTF8.GetString(payload.Span) switch
        {
            "ON" => Actions.Pause,
            "OFF" => Actions.Resume,
            _ => null,
        };
        if (action is not null && !isRetained)
        {
            _ = _router.HandleAsync(action.Name, Wire.Bytes(new EmptyRequest()));
        }
    }
}
