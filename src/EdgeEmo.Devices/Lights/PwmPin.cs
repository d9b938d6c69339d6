using System.Device.Pwm;

namespace EdgeEmo.Devices.Lights;

/// <summary>
/// One PWM channel. As an on-and-off output it gives a square wave, which is what a passive buzzer needs.
/// </summary>
public sealed class PwmPin : IOutput<double>, IOutput<bool>
{
    private readonly PwmChannel _channel;
    private readonly bool _isActiveLow;
    private double _shown;

    public PwmPin(IBoard board, PwmAddress address, int frequencyHz, bool isActiveLow)
    {
        _channel = board.OpenPwm(address, frequencyHz, isActiveLow ? 1 : 0);
        _isActiveLow = isActiveLow;
        try
        {
            _channel.Start();
        }
        catch
        {
            _channel.Dispose();
            throw;
        }
    }

    public void Show(bool value) => Show(value ? 0.5 : 0);

    public void Show(double value)
    {
        if (value != _shown)
        {
            _channel.DutyCycle = _isActiveLow ? 1 - value : value;
            _shown = value;
        }
    }

    public void Dispose()
    {
        // A stopped channel is low, which would light a common-anode LED fully. So that one is left running.
        if (!_isActiveLow)
        {
            _channel.Dispose();
        }
    }
}
