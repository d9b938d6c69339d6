using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Tests.Config;

public sealed class DeviceIdTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task AnInstallationKeepsItsIdAlsoWhenItsFolderMovesAndANewFolderSaysSo()
    {
        var (first, moved) = (_folder.File("first"), _folder.File("moved"));
        var id = IdOf(first);
        Assert.NotEqual(id, IdOf(moved));
        var firstLog = await LogOfAStartAsync(first);
        Assert.Contains($"Publishing under edgeemo/{id}/", firstLog);
        Assert.Contains($"'{id}', and so every topic, belongs to the state folder {first}", firstLog);

        Directory.Move(first, moved);
        var movedLog = await LogOfAStartAsync(moved);
        Assert.Contains($"Publishing under edgeemo/{id}/", movedLog);
        Assert.DoesNotContain("device id", movedLog);
    }

    [Fact]
    public async Task AFolderFromAnotherMachineGetsThisOnesIdAndNamesTheEarlierOne()
    {
        _folder.Write("device-id", "otherhost-123456\n/var/lib/edgeemo\n");
        var log = await LogOfAStartAsync(_folder.Path);
        Assert.Contains("set device = \"otherhost-123456\"", log);
        Assert.DoesNotContain("edgeemo/otherhost", log);
        Assert.DoesNotContain("device id", await LogOfAStartAsync(_folder.Path));
    }

    private static string IdOf(string stateDir) =>
        DeviceSettings.Read(ConfigFile.Parse($"state_dir = '{stateDir}'")).Id;

    private static async Task<string> LogOfAStartAsync(string stateDir)
    {
        await using var daemon = new HostedDaemon { DeviceId = null, StateDir = stateDir };
        await daemon.LaunchAsync("");
        await daemon.Log.WaitForAsync("Publishing under");
        return daemon.Log.Text;
    }
}
