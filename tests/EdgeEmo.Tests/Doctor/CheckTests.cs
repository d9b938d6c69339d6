using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources.Dongle;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Lights;
using EdgeEmo.Doctor;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Doctor;

public sealed class CheckTests : IDisposable
{
    private static readonly HeadsetStatus Streaming = new()
    {
        Connection = Connection.Streaming,
        Model = "EPOC X",
        Format = new StreamFormat(Montage.Epoc, 256),
        BatteryPercent = 80,
    };

    private readonly TempFolder _root = new();

    private Machine Machine => new(_root.Path) { User = "pi" };

    public void Dispose() => _root.Dispose();

    [Fact]
    public void AMissingLibraryIsNamedWithItsPackage()
    {
        var finding = LibraryChecks.Check(Machine with { CanLoad = library => !library.Contains("udev") });
        AssertIs(finding, Outcome.Fault, "libudev.so.1", "apt install libudev1");
        Assert.DoesNotContain("libssl", finding.Remedy);
    }

    [Fact]
    public void AKernelWithoutHidrawIsToldFromASystemWithoutUdev()
    {
        PlugIn();
        AssertIs(UsbChecks.Check(Machine), Outcome.Fault, "no hidraw", "CONFIG_HIDRAW");
        Put("sys/class/hidraw/hidraw0");
        AssertIs(UsbChecks.Check(Machine), Outcome.Fault, "udev is not running", "container");
        Put("run/udev/data/c247:0");
        Assert.Equal(Outcome.Ok, UsbChecks.Check(Machine).Outcome);
    }

    [Fact]
    public void NoDongleIsToldFromOneThatUdevDoesNotList()
    {
        var absent = new HeadsetStatus { Connection = Connection.NoDongle, Message = DongleMessages.NoDongle };
        AssertIs(Assert.Single(Judge(absent)), Outcome.Fault, "1234:ed02 or 21a1:0001", "not a Bluetooth device");
        PlugIn();
        AssertIs(Assert.Single(Judge(absent)), Outcome.Fault, "A dongle is on USB", "libusb");
    }

    [Theory]
    [InlineData("root", "60-edgeemo.rules")]
    [InlineData("plugdev", "sudo adduser pi plugdev")]
    public void AForbiddenNodeShowsItsGroupAndTheWayIn(string group, string remedy)
    {
        Put("etc/group", $"{group}:x:{Libc.GroupOf(Put("dev/hidraw3"))!.Value}:\n");
        var findings = Judge(
            new HeadsetStatus { Connection = Connection.NoPermission, Message = "The dongle is at /dev/hidraw3, but" }
        );
        AssertIs(findings[^1], Outcome.Fault, $"/dev/hidraw3, which belongs to the group {group}", remedy);
    }

    [Fact]
    public void ASilentHeadsetIsToldFromAnUnknownKey()
    {
        AssertIs(
            Judge(new HeadsetStatus { Connection = Connection.HeadsetOff })[^1],
            Outcome.Fault,
            "no report",
            "Switch the headset on"
        );
        var findings = Judge(
            new HeadsetStatus { Connection = Connection.UnknownKey, Message = "no known key" },
            reports: 300,
            serial: null
        );
        AssertIs(findings[0], Outcome.Warning, "no serial", "source.serial");
        Assert.Equal("300 reports received.", findings[^2].Detail);
        AssertIs(findings[^1], Outcome.Fault, "no known key", "--capture");
    }

    [Fact]
    public void AHealthyHeadsetPassesEveryStep()
    {
        var findings = Judge(Streaming, reports: 1536, samples: 1024);
        Assert.Equal(
            "dongle permission headset key rate contact battery",
            string.Join(' ', findings.Select(finding => finding.Check))
        );
        Assert.All(findings, finding => Assert.Equal(Outcome.Ok, finding.Outcome));
        Assert.StartsWith("384 reports and 256 of 256 samples a second", findings[4].Detail);
    }

    [Fact]
    public void LossBadContactAndALowBatteryAreWarnings()
    {
        var contact = default(ContactGrades);
        contact[0] = ContactGrade.None;
        contact[1] = ContactGrade.Poor;
        contact[6] = ContactGrade.Bad;
        var findings = Judge(
            Streaming with
            {
                Contact = contact,
                BatteryPercent = 5,
                LostSamples = 824,
            },
            reports: 200,
            samples: 200
        );
        AssertIs(findings[4], Outcome.Warning, "50 of 256 samples a second; 824 lost", "extension cable");
        AssertIs(findings[5], Outcome.Warning, "at AF3, O1.", "saline");
        AssertIs(findings[6], Outcome.Warning, "5 %", "Charge");
    }

    [Fact]
    public void TheDiskMustBeWritableAndHaveRoom()
    {
        CheckResult Check(Machine machine, string folder = "not/yet/made") =>
            new SystemChecks(machine).CheckDisk(_root.File(folder), 200_000_000);
        Assert.Equal(Outcome.Ok, Check(Machine with { FreeBytes = _ => 900_000_000 }).Outcome);
        AssertIs(Check(Machine with { FreeBytes = _ => 100_000_000 }), Outcome.Warning, "100 MB free", "below 200 MB");
        AssertIs(Check(Machine with { FreeBytes = _ => 0 }), Outcome.Fault, "0 MB free", "calibration");
        AssertIs(Check(Machine with { CanWrite = _ => false }), Outcome.Fault, "pi cannot write", "read-only");
        AssertIs(Check(Machine, Put("a-file")), Outcome.Fault, "cannot write", "another folder");
    }

    [Theory]
    [InlineData(1970, true, "before this program")]
    [InlineData(2027, false, "not synchronised")]
    public void AnUntrustworthyClockIsAWarning(int year, bool isSynchronised, string detail)
    {
        var checks = new SystemChecks(Machine with { IsClockSynchronised = () => isSynchronised });
        AssertIs(
            checks.CheckClock(new DateTimeOffset(year, 6, 1, 0, 0, 0, TimeSpan.Zero)),
            Outcome.Warning,
            detail,
            "timedatectl"
        );
    }

    [Fact]
    public void BusesAreCheckedOnlyWhereTheyAreUsed()
    {
        const string Config = """
            gpio.chip = "absent"
            button.pin = 26
            strip = { type = "ws2812", leds = 8, spi = "spidev0.1" }
            pwm_led.green = "pwmchip2/pwm0"
            """;
        List<CheckResult> Check(string config, Machine machine) =>
            [.. new BoardChecks(ConfigFile.Parse(config), new LinuxBoard("absent"), machine).Run()];
        Assert.All(Check("", Machine), finding => Assert.Equal(Outcome.Skipped, finding.Outcome));

        var absent = Check(Config, Machine);
        AssertIs(absent[0], Outcome.Fault, "The pins cannot be used", "The rest works");
        AssertIs(absent[1], Outcome.Fault, "/dev/spidev0.1", "dtparam=spi=on");
        AssertIs(absent[2], Outcome.Fault, "pwmchip2", "PWM overlay");

        Put("dev/gpiochip0");
        Put("dev/spidev0.1");
        Put("sys/class/pwm/pwmchip2/export");
        Assert.All(Check(Config, Machine with { CanWrite = _ => false }), finding =>
            Assert.Contains("pi may not use", finding.Detail)
        );
        Assert.All(Check(Config, Machine with { CanWrite = _ => true })[1..], finding =>
            Assert.Equal(Outcome.Ok, finding.Outcome)
        );
    }

    [Theory]
    [InlineData("gpio18", "1f00098000.pwm", 4, "pwmchip2/pwm2")]
    [InlineData("GPIO 13", "1f00098000.pwm", 4, "pwmchip2/pwm1")]
    [InlineData("gpio19", "fe20c000.pwm", 2, "pwmchip2/pwm1")]
    [InlineData("gpio18", "3f20c000.pwm", 2, "pwmchip2/pwm0")]
    [InlineData("gpio13", "pwm_gpio@d", 1, "pwmchip2/pwm0")]
    [InlineData("pwmchip2/pwm1", "fe20c000.pwm", 2, "pwmchip2/pwm1")]
    public void APwmChannelIsFoundOnEachBoard(string written, string device, int channels, string found)
    {
        PutPwmChip(0, "1f0009c000.pwm", channels: 4);
        PutPwmChip(2, device, channels);
        Assert.Equal(found, $"{new PwmChips(_root.File("sys/class/pwm")).Find(PwmAddress.Parse(written))}");
    }

    [Theory]
    [InlineData("pwmchip0/pwm2", "has no pwm2. This machine has pwmchip0 (fe20c000.pwm, pwm0 to pwm1)")]
    [InlineData("gpio5", "dtoverlay=pwm-gpio,gpio=5")]
    public void APwmChannelThatDoesNotExistIsAFault(string channel, string detail)
    {
        PutPwmChip(0, "fe20c000.pwm", channels: 2);
        var config = ConfigFile.Parse($"pwm_led = {{ red = 'pwmchip0/pwm0', blue = '{channel}' }}");
        var findings = new BoardChecks(config, new LinuxBoard("absent"), Machine with { CanWrite = _ => true }).Run();
        AssertIs(findings.Last(), Outcome.Fault, detail, "each board");
    }

    private void PutPwmChip(int number, string device, int channels)
    {
        Put($"sys/class/pwm/pwmchip{number}/export");
        Put($"sys/class/pwm/pwmchip{number}/npwm", $"{channels}\n");
        File.CreateSymbolicLink(_root.File($"sys/class/pwm/pwmchip{number}/device"), $"../../../{device}");
    }

    private static void AssertIs(CheckResult finding, Outcome outcome, string detail, string remedy)
    {
        Assert.Equal(outcome, finding.Outcome);
        Assert.Contains(detail, finding.Detail);
        Assert.Contains(remedy, finding.Remedy);
    }

    /// <summary>The findings after four seconds in which the driver saw this.</summary>
    private List<CheckResult> Judge(HeadsetStatus status, int reports = 0, int samples = 0, string? serial = "UD01")
    {
        var clock = new FakeTimeProvider();
        using var visit = new DongleVisit(clock);
        visit.Opened("/dev/hidraw1", serial);
        for (var report = 0; report < reports; report++)
        {
            visit.ReportRead(new byte[32]);
            clock.Advance(TimeSpan.FromSeconds(4.0 / (reports - 1)));
        }

        for (var sample = 0; sample < samples; sample++)
        {
            visit.Sample([]);
        }

        visit.Status(status);
        return [.. HeadsetChecks.Judge(visit, Machine)];
    }

    private void PlugIn()
    {
        Put("sys/bus/usb/devices/1-1/idVendor", "21a1\n");
        Put("sys/bus/usb/devices/1-1/idProduct", "0001\n");
    }

    private string Put(string path, string text = "")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_root.File(path))!);
        return _root.Write(path, text);
    }
}
