using EdgeEmo.Daemon.Checks;

namespace EdgeEmo.Daemon.Sources.Dongle;

/// <summary>What the system needs before a dongle can be found.</summary>
internal static class UsbChecks
{
    /// <summary>Without hidraw and udev, a dongle that is plugged in looks just like none.</summary>
    public static CheckResult Check(Machine machine)
    {
        if (!machine.Has("/sys/class/hidraw") && HasDongle(machine))
        {
            return CheckResult.Fault(
                "usb",
                "The kernel has no hidraw support.",
                "Run 'sudo modprobe usbhid', or use a kernel with CONFIG_HIDRAW, as Raspberry Pi OS's is."
            );
        }

        if (!machine.Has("/run/udev/data"))
        {
            return CheckResult.Fault(
                "usb",
                "udev is not running: there is no /run/udev/data.",
                "Install udev and reboot. In a container, mount /run/udev and the /dev/hidraw nodes."
            );
        }

        return CheckResult.Ok("usb", "udev is running.");
    }

    /// <summary>Asks the kernel's USB core, which needs neither udev nor a driver.</summary>
    public static bool HasDongle(Machine machine) =>
        machine
            .List("/sys/bus/usb/devices")
            .Select(device => $"{machine.Read($"{device}/idVendor")}:{machine.Read($"{device}/idProduct")}")
            .Any(ids => ids is "1234:ed02" or "21a1:0001");
}
