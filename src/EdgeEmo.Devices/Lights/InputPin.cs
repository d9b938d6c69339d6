using System.Device.Gpio;

namespace EdgeEmo.Devices.Lights;

/// <summary>A switch, held at its open level by the chip's own resistor.</summary>
public sealed class InputPin : IDisposable
{
    private readonly GpioController _gpio;
    private readonly int _pin;
    private readonly bool _isActiveLow;

    /// <param name="onEdge">Called for every bounce, on a thread that disposing waits for.</param>
    public InputPin(IBoard board, int pin, bool isActiveLow, Action onEdge)
    {
        _gpio = board.OpenGpio();
        _pin = pin;
        _isActiveLow = isActiveLow;
        _gpio.OpenOrDispose(pin, () =>
        {
            _gpio.OpenPin(pin, isActiveLow ? PinMode.InputPullUp : PinMode.InputPullDown);
            const PinEventTypes BothEdges = PinEventTypes.Rising | PinEventTypes.Falling;
            _gpio.RegisterCallbackForPinValueChangedEvent(pin, BothEdges, (_, _) => onEdge());
        });
    }

    public bool IsClosed => (bool)_gpio.Read(_pin) != _isActiveLow;

    public void Dispose() => _gpio.Dispose();
}
