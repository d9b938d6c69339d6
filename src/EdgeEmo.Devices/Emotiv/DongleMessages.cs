using EdgeEmo.Core;

namespace EdgeEmo.Devices.Emotiv;

/// <summary>What is wrong, and what to do. docs/headsets.md lists these.</summary>
public static class DongleMessages
{
    public const string NoDongle =
        "No Emotiv dongle is plugged in. Plug in the headset's USB receiver (Bluetooth does not work); "
        + "if it is in already, run 'edgeemo doctor'.";

    internal const string OnlyCable =
        "A headset is on its USB cable, which only charges it. "
        + "Unplug the cable, and plug in the headset's USB receiver.";

    public const string NotLinux =
        "The dongle can only be read on Linux. Recordings and the simulated headset work everywhere.";

    internal const string HeadsetOff =
        "The dongle is there, but no headset is sending. "
        + "Switch the headset on, take it off its charging cable and bring it closer; it may need charging.";

    internal const string UnknownKey =
        "A headset is sending, but no known key decrypts its reports. Switch it off and on. "
        + "If that does not help, its model or firmware is not supported: "
        + "EPOC, EPOC+, EPOC X and the first Insight are.";

    internal const string Flex =
        "The headset that is sending looks like an EPOC Flex, which is not supported: "
        + "EPOC, EPOC+, EPOC X and the first Insight are.";

    internal static string NoPermission(string node) =>
        $"The dongle is at {node}, but this user may not open it. "
        + "Install the udev rule 60-edgeemo.rules (the package does), "
        + "add the user to the group 'edgeemo', and plug the dongle in again.";

    internal static string OtherSerial(string wanted, IEnumerable<string?> found)
    {
        var others = string.Join(", ", found.Distinct().Select(serial => Names.Quote(serial ?? "")));
        return $"No Emotiv dongle has the serial {Names.Quote(wanted)}; found {others}. "
            + "Correct the serial, or leave it out to take any dongle.";
    }

    internal static string Unusable(string node, string reason) =>
        $"The dongle at {node} cannot be used ({reason}). Plug it in again.";
}
