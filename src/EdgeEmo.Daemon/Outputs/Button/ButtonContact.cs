using EdgeEmo.Daemon.Contract;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <summary>
/// Watches the button's pin. Each edge puts off the reading, so only a contact that has settled is believed.
/// </summary>
internal sealed class ButtonContact : IDisposable
{
    private readonly PressDetector _detector;
    private readonly RetriedDevice<InputPin> _pin;
    private readonly ITimer _settling;

    public ButtonContact(ButtonSettings settings, OutputContext context, Action<Press> pressed)
    {
        Settings = settings;
        _detector = new PressDetector(settings, context.Clock, pressed);
        _settling = context.Clock.CreateIdleTimer(() => _pin!.Synchronize());
        _pin = new RetriedDevice<InputPin>(PushButton.Name, context, OpenPin, pin => _detector.Update(pin.IsClosed));
        _pin.Synchronize();

        InputPin OpenPin() => new(context.Board, settings.Pin, settings.IsActiveLow, OnEdge);
        void OnEdge() => _settling.FireAfter(settings.Debounce);
    }

    public ButtonSettings Settings { get; }

    public void Dispose()
    {
        _pin.Dispose();
        _settling.Dispose();
        _detector.Dispose();
    }
}
