using System.Net;
using System.Net.Sockets;

namespace EdgeEmo.Tests.Doctor;

public sealed class DoctorCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ARunningDaemonIsWellAndItsProblemsAreShown()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("gpio.chip = 'absent'\npins.quiet = 17");
        await daemon.NextAsync("health", health => health.Problem("pins") is not null, since: 0);

        string[] flags = ["--source", "sim", "--mqtt", daemon.BrokerUrl, "--device", DaemonRig.Device, "--json"];
        var report = (await DoctorAsync("", flags)).Json();

        Assert.True((bool)report["ok"]!);
        Assert.Equal(
            "config libraries source broker daemon daemon gpio spi pwm disk clock",
            string.Join(' ', report["checks"]!.AsArray().Select(finding => finding!["check"]))
        );
        Assert.Contains("problem with pins", (string?)report["checks"]![5]!["detail"]);
    }

    [Fact]
    public async Task ARefusedLoginIsAFaultThatShowsNoPassword()
    {
        using var broker = await Mosquitto.StartNewAsync("allow_anonymous false");
        var result = await DoctorAsync("mqtt.password = 'sesame-42'", "--source", "sim", "--mqtt", broker.Url);
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("fault +broker .* refused the login", result.Output);
        Assert.DoesNotContain("sesame-42", result.Output + result.Error);
    }

    [Fact]
    public async Task AnotherBrokerOnTheEmbeddedOnesPortIsAFault()
    {
        using var broker = await TestBroker.StartNewAsync();
        string[] flags = ["--source", "sim", "--mqtt-listen", $"127.0.0.1:{broker.Port}"];
        Assert.Contains($"mqtt.broker = \"{broker.Url}\"", (await DoctorAsync("", flags)).Output);
        await broker.StopAsync();
        Assert.Matches("warning +daemon +It is not running", (await DoctorAsync("", flags)).Succeeded());
    }

    [Fact]
    public async Task ATakenPagePortIsAFaultUnlessTheDaemonHoldsIt()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        string[] flags = ["--source", "sim", "--web", daemon.Page.Address, "--device", DaemonRig.Device];
        var own = await DoctorAsync("", [.. flags, "--mqtt", daemon.BrokerUrl]);
        Assert.DoesNotMatch("(?m)^\\w+ +page ", own.Succeeded());
        var other = await DoctorAsync("", [.. flags, "--mqtt-listen", Loopback.FreeAddress()]);
        Assert.Equal(1, other.ExitCode);
        Assert.Matches($"fault +page .*cannot listen on {daemon.Page.Address}", other.Output);
    }

    [Fact]
    public async Task AProgramThatIsNoBrokerOnTheEmbeddedOnesPortIsAFaultOnWhichRunExits()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var doctor = DoctorAsync("", "--source", "sim", "--mqtt-listen", $"{other.LocalEndpoint}");
        (await other.AcceptSocketAsync().WaitAsync(Wait.Deadline)).Dispose();
        var output = (await doctor).Output;
        Assert.Matches("fault +broker .*\\n.*'edgeemo run' exits", output);
        Assert.DoesNotContain("keeps trying", output);
    }

    [Fact]
    public async Task ABadConfigurationNamesItsLineAndTheDongleIsStillChecked()
    {
        var result = await DoctorAsync("[mqtt]\nbrokr = 'embedded'");
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("fault +config .*line 2.*mqtt.broker", result.Output);
        Assert.Matches("(?m)^\\w+ +dongle ", result.Output);
        Assert.DoesNotMatch("(?m)^\\w+ +broker ", result.Output);
    }

    [Fact]
    public async Task ACaptureNeverReplacesAFile()
    {
        var result = await DoctorAsync("", "--capture", _folder.Write("old.hex", "precious"));
        Assert.Equal((2, "precious"), (result.ExitCode, File.ReadAllText(_folder.File("old.hex"))));
    }

    private Task<ProcessResult> DoctorAsync(string config, params string[] flags) =>
        EdgeEmoProgram.RunAsync([
            "doctor",
            "--config",
            _folder.Write("config.toml", config),
            "--state-dir",
            _folder.File("state"),
            .. flags,
        ]);
}
