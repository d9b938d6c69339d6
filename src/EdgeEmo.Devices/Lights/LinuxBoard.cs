using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.Pwm;
using System.Device.Spi;
using System.Runtime.InteropServices;

namespace EdgeEmo.Devices.Lights;

/// <param name="gpioChip">A chip's label or name; null finds a Raspberry Pi's header.</param>
public sealed class LinuxBoard(string? gpioChip) : IBoard
{
    private const string SpiBufferSetting = "/sys/module/spidev/parameters/bufsiz";

    public GpioController OpenGpio()
    {
        var chip = GpioChip.Find(gpioChip);

        // The library's own choice on a Pi 5 is always libgpiod 1, which Trixie does not have.
        if (NativeLibrary.TryLoad("libgpiod.so.3", out _))
        {
            return new GpioController(new LibGpiodV2Driver(chip.Number));
        }

        if (NativeLibrary.TryLoad("libgpiod.so.2", out _))
        {
            return new GpioController(new LibGpiodDriver(chip.Number));
        }

        throw new IOException(
            "neither libgpiod.so.3 nor libgpiod.so.2 is installed. Install libgpiod3 (Trixie) or libgpiod2 (Bookworm)."
        );
    }

    public PwmChannel OpenPwm(PwmAddress address, int frequencyHz, double dutyCycle)
    {
        var (chip, channel) = new PwmChips().Find(address);
        return PwmChannel.Create(chip, channel, frequencyHz, dutyCycle);
    }

    public SpiDevice OpenSpi(SpiAddress address, int clockHz, int frameBytes)
    {
        if (!File.Exists($"/dev/{address}"))
        {
            throw new IOException(
                $"there is no /dev/{address}. Add dtparam=spi=on to /boot/firmware/config.txt and reboot."
            );
        }

        if (
            File.Exists(SpiBufferSetting)
            && int.TryParse(File.ReadAllText(SpiBufferSetting), out var bufferBytes)
            && frameBytes > bufferBytes
        )
        {
            throw new IOException(
                $"a frame has {frameBytes} bytes, and spidev takes {bufferBytes}. "
                    + "Add spidev.bufsiz=32768 to /boot/firmware/cmdline.txt and reboot."
            );
        }

        return SpiDevice.Create(
            new SpiConnectionSettings(address.Bus, address.ChipSelect)
            {
                ClockFrequency = clockHz,
                Mode = SpiMode.Mode0,
            }
        );
    }
}
