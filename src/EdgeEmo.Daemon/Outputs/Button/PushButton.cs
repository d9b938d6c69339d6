using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <summary>
/// Watches the button's pin. Each edge puts off the reading, so only a contact that has settled is believed.
/// </summary>
internal sealed class PushButton : IHostedService, IDisposable
{
    private readonly PressDetector _detector;
    private readonly RetriedDevice<InputPin> _pin;
    private readonly ITimer _settling;

    public PushButton(ButtonSettings settings, OutputContext context, ButtonCommands commands)
    {
        _detector = new PressDetector(settings, context.Clock, press => _ = commands.RunAsync(press));
        _settling = context.Clock.CreateIdleTimer(() => _pin!.Synchronize());
        _pin = new RetriedDevice<InputPin>("button", context, OpenPin, pin => _detector.Update(pin.IsClosed));

        InputPin OpenPin() => new(context.Board, settings.Pin, settings.IsActiveLow, OnEdge);
        void OnEdge() => _settling.FireAfter(settings.Debounce);
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _pin.Synchronize();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _pin.Dispose();
        _settling.Dispose();
        _detector.Dispose();
    }
}
