using System.Text.RegularExpressions;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Devices.Emotiv;

namespace EdgeEmo.Daemon.Sources.Dongle;

/// <summary>
/// From the plug to the electrodes. Each step needs the one before, so the first fault is the last result.
/// </summary>
internal static partial class HeadsetChecks
{
    private const double LeastShareOfSamples = 0.9;
    private const int LowBatteryPercent = 15;

    public static IEnumerable<CheckResult> Judge(DongleVisit visit, Machine machine)
    {
        var status = visit.Latest;
        if (status.Connection == Connection.NoDongle)
        {
            yield return JudgeAbsence(status.Message!, machine);
            yield break;
        }

        if (status.Connection == Connection.NoPermission)
        {
            yield return CheckResult.Ok("dongle", "Plugged in.");
            yield return machine.Forbidden("permission", HidrawNode().Match(status.Message!).Value);
            yield break;
        }

        yield return JudgeSerial(visit);
        yield return CheckResult.Ok("permission", $"The user {machine.User} may open it.");

        var reports = JudgeReports(visit);
        yield return reports;
        if (reports.Outcome == Outcome.Fault)
        {
            yield break;
        }

        if (status is not { Connection: Connection.Streaming, Format: { } format })
        {
            yield return CheckResult.Fault(
                "key",
                status.Connection == Connection.UnknownKey ? status.Message! : "No known key has decrypted them.",
                "If switching it off and on does not help, "
                    + "'edgeemo doctor --capture FILE.hex' saves what a developer needs to add the headset."
            );
            yield break;
        }

        yield return JudgeModel(status, format);
        yield return JudgeRate(visit, format.RateHz);
        yield return JudgeContact(status, format);
        yield return JudgeBattery(status);
    }

    private static CheckResult JudgeAbsence(string message, Machine machine)
    {
        if (message != DongleMessages.NoDongle)
        {
            return CheckResult.Fault("dongle", "No usable dongle.", message);
        }

        if (UsbChecks.HasDongle(machine))
        {
            return CheckResult.Fault(
                "dongle",
                "A dongle is on USB, but udev lists no hidraw node for it.",
                "Mend any fault above, close programs that take the dongle through libusb, and plug it in again."
            );
        }

        return CheckResult.Fault(
            "dongle",
            "Nothing on USB has Emotiv's ids, 1234:ed02 or 21a1:0001.",
            "Plug in the headset's USB receiver, or try another port. "
                + "It is not a Bluetooth device and needs no pairing. With no headset, try 'edgeemo demo'."
        );
    }

    private static CheckResult JudgeSerial(DongleVisit visit)
    {
        if (visit.Serial is not null)
        {
            return CheckResult.Ok("dongle", $"At {visit.Node}, serial {visit.Serial}.");
        }

        return CheckResult.Warning(
            "dongle",
            $"At {visit.Node}, with no serial.",
            "Most keys are made from the serial. If the key fails, give it as source.serial."
        );
    }

    private static CheckResult JudgeReports(DongleVisit visit)
    {
        const string Remedy =
            "Switch the headset on, take it off its charging cable and bring it close; it may need charging. "
            + "The dongle's light flashes slowly until it links.";
        if (visit.Reports == 0)
        {
            return CheckResult.Fault("headset", "The dongle received no report.", Remedy);
        }

        if (visit.Latest.Connection == Connection.HeadsetOff && visit.Samples > 0)
        {
            return CheckResult.Fault("headset", $"The headset fell silent after {visit.Reports} reports.", Remedy);
        }

        return CheckResult.Ok("headset", $"{visit.Reports} reports received.");
    }

    private static CheckResult JudgeModel(HeadsetStatus status, StreamFormat format)
    {
        var detail = $"{status.Model} at {format.RateHz} Hz, proven by its counter.";
        if (!status.IsExperimental)
        {
            return CheckResult.Ok("key", detail);
        }

        return CheckResult.Warning(
            "key",
            $"{detail} No real capture has confirmed this variant.",
            "Check that blinks show at the front. If the model is wrong, set source.model."
        );
    }

    private static CheckResult JudgeRate(DongleVisit visit, double rateHz)
    {
        var seconds = Math.Max(visit.Seconds, 1 / rateHz);
        var receivedHz = visit.Samples / seconds;
        var detail =
            $"{visit.Reports / seconds:F0} reports and {receivedHz:F0} of {rateHz} samples a second; "
            + $"{visit.Latest.LostSamples} lost.";
        if (receivedHz >= LeastShareOfSamples * rateHz)
        {
            return CheckResult.Ok("rate", detail);
        }

        return CheckResult.Warning(
            "rate",
            detail,
            "Put the dongle on an extension cable in sight of the headset, away from USB 3 ports and Wi-Fi aerials. "
                + "Check the machine's load."
        );
    }

    private static CheckResult JudgeContact(HeadsetStatus status, StreamFormat format)
    {
        var grades = status.Contact;
        var weak = format
            .Montage.Names.Where((_, channel) => grades[channel] is ContactGrade.None or ContactGrade.Bad)
            .ToList();
        if (weak.Count == 0)
        {
            return CheckResult.Ok("contact", $"All {format.Montage.Count} electrodes have contact.");
        }

        if (weak.Count < format.Montage.Count)
        {
            return CheckResult.Warning(
                "contact",
                $"Bad or none at {string.Join(", ", weak)}.",
                "Wet those pads with saline, and work them through the hair."
            );
        }

        return CheckResult.Warning(
            "contact",
            "No electrode has contact.",
            "Put the headset on, and wet and seat the reference pads behind the ears first. "
                + "Some EPOC X never report contact; emotions do not depend on it."
        );
    }

    private static CheckResult JudgeBattery(HeadsetStatus status)
    {
        if (status.BatteryPercent is not { } percent)
        {
            var why = status.BatteryRaw is { } raw
                ? $"It reads {raw}, on a scale that is not known."
                : "No reading yet.";
            return CheckResult.Skipped("battery", why);
        }

        const string Remedy = "Charge the headset. It sends nothing while it is on its cable.";
        return percent < LowBatteryPercent
            ? CheckResult.Warning("battery", $"{percent} %.", Remedy)
            : CheckResult.Ok("battery", $"{percent} %.");
    }

    [GeneratedRegex(@"/dev/[\w/]+")]
    private static partial Regex HidrawNode();
}
