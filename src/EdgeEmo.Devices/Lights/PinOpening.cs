using System.Device.Gpio;

namespace EdgeEmo.Devices.Lights;

internal static class PinOpening
{
    /// <summary>A failure lets go of every pin, or the next try would find them busy.</summary>
    public static void OpenOrDispose(this GpioController gpio, int pin, Action open)
    {
        try
        {
            open();
        }
        catch (Exception failure)
        {
            gpio.Dispose();
            var cause = failure.GetBaseException().Message.TrimEnd('.');
            throw new IOException(
                $"GPIO {pin} could not be opened ({cause}). gpioinfo shows whether it exists and who holds it.",
                failure
            );
        }
    }
}
