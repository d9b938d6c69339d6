using EdgeEmo.Devices.Emotiv.Protocol;
using HidSharp;

namespace EdgeEmo.Devices.Emotiv.Usb;

internal sealed class HidSharpBus : IHidBus
{
    public IReadOnlyList<HidInterface> List() => [.. EmotivDevices().Select(Describe)];

    public IHidLink? Open(HidInterface candidate)
    {
        var device = EmotivDevices().FirstOrDefault(device => device.GetFileSystemName() == candidate.Node)
            ?? throw new IOException("it was unplugged");

        // Linux gives both interfaces one name, in no stable order. HidSharp's length includes a report id.
        return device.GetMaxInputReportLength() == Report.Length + 1 ? new HidrawLink(candidate.Node) : null;
    }

    private static IEnumerable<HidDevice> EmotivDevices() => DeviceList.Local.GetHidDevices().Where(HasEmotivId);

    private static bool HasEmotivId(HidDevice device) =>
        (device.VendorID, device.ProductID) is (0x1234, 0xED02) or (0x21A1, 0x0001);

    private static HidInterface Describe(HidDevice device) =>
        new(device.GetFileSystemName(), Text(device.GetSerialNumber), Text(device.GetProductName));

    private static string? Text(Func<string> read)
    {
        try
        {
            return read()?.Trim() is { Length: > 0 } text ? text : null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
