using System.Device.Gpio;

namespace EdgeEmo.Devices.Lights;

/// <summary>
/// Output pins that open at their safe level. Bit i of the value switches pin i on; a group of one also takes a bool.
/// </summary>
public sealed class PinGroup : IOutput<ulong>, IOutput<bool>
{
    public const int MaxPins = 64;

    private readonly GpioController _gpio;
    private readonly IReadOnlyList<int> _pins;
    private readonly bool _isActiveLow;
    private ulong _shown;

    public PinGroup(IBoard board, IReadOnlyList<int> pins, bool isActiveLow)
    {
        _gpio = board.OpenGpio();
        _pins = pins;
        _isActiveLow = isActiveLow;
        foreach (var pin in pins)
        {
            _gpio.OpenOrDispose(pin, () => _gpio.OpenPin(pin, PinMode.Output, LevelOf(isOn: false)));
        }
    }

    public void Show(bool value) => Show(value ? 1UL : 0UL);

    public void Show(ulong value)
    {
        // Off before on, so that two relays are never closed together.
        Write(_shown & ~value, isOn: false);
        Write(value & ~_shown, isOn: true);
        _shown = value;
    }

    public void Dispose() => _gpio.Dispose();

    private PinValue LevelOf(bool isOn) => isOn != _isActiveLow;

    private void Write(ulong mask, bool isOn)
    {
        for (var i = 0; i < _pins.Count; i++)
        {
            if (((mask >> i) & 1) == 1)
            {
                _gpio.Write(_pins[i], LevelOf(isOn));
            }
        }
    }
}
