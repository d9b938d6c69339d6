using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Hotspot;
using EdgeEmo.Installing;

namespace EdgeEmo.Tests.Hotspot;

public sealed class NetworkManagerTests : IDisposable
{
    private readonly TempFolder _root = new();

    public void Dispose() => _root.Dispose();

    [Fact]
    public async Task EachNetworkIsListedOnceAndNoneThatCannotBeShown()
    {
        const string Rows = "613A62:40:WPA2\n:90:WPA2\nFFFE:80:WPA2\n610A62:70:\nC3A9:50:\n613A62:60:WPA1 WPA2\n";
        var found = await Answering(_ => new ProgramAnswer(Rows, null)).ScanAsync(CancellationToken.None);
        Assert.Equal([new WifiNetwork("a:b", 60, "WPA1 WPA2"), new WifiNetwork("é", 50, "")], found);
    }

    [Theory]
    [InlineData("Connected to 02:00:00:00:01:00 (on wlan0)", "Connected")]
    [InlineData("Not connected.", "Connecting")]
    public async Task TheKernelHasTheLastWordOnWhetherTheRouterIsThere(string link, string state)
    {
        const string Adapters = "ethernet:eth0:connected:1:Wired\nwifi:wlan0:connected:2:Café: upstairs\n";
        var wifi = Answering(arguments => new ProgramAnswer(arguments is [_, "wlan0", "link"] ? link : Adapters, null));
        var radio = await wifi.LookAsync(CancellationToken.None);
        Assert.Equal((state, "Café: upstairs"), ($"{radio.State}", radio.Network));
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData("Error: Connection activation failed: Secrets were required, but not provided", 0)]
    public async Task OnlyANetworkThatWasJoinedIsKeptAndItsPasswordIsInNoArgument(string? error, int kept)
    {
        var wifi = Answering(arguments =>
        {
            Assert.DoesNotContain(arguments, argument => argument.Contains("secret"));
            return new ProgramAnswer("", arguments.Contains("up") ? error : null);
        });

        var failure = await Record.ExceptionAsync(() =>
            wifi.JoinAsync(new WifiLogin("Home", "my secret"), CancellationToken.None)
        );

        Assert.Equal(
            error is null ? null : "'Home' did not take that password. Check it, and try again.",
            failure?.Message
        );
        var files = Directory.GetFiles(_root.Path, "*", SearchOption.AllDirectories);
        Assert.Equal(kept, files.Length);
        Assert.All(files, path => Assert.StartsWith(_root.File("etc"), path));
    }

    [Fact]
    public async Task AProgramThatHangsOrIsMissingIsAFailureWithItsName()
    {
        var clock = new TestClock();
        var programs = new ChildProgram(clock);
        var hanging = programs.RunAsync("sleep", ["600"], CancellationToken.None);
        clock.Advance(TimeSpan.FromMinutes(5));
        Assert.Equal("sleep did not answer.", (await hanging).Error);
        Assert.Contains(
            "not installed",
            (await programs.RunAsync(_root.File("absent"), [], CancellationToken.None)).Error
        );
    }

    private NetworkManager Answering(Func<string[], ProgramAnswer> nmcli) =>
        new(new Machine(_root.Path), (_, arguments, _) => Task.FromResult(nmcli(arguments)));
}
