using System.Net;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Doctor;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.Copies;

/// <summary>What becomes of the notes that the copying units leave.</summary>
public sealed class CopyStatusTests : IDisposable
{
    private const string BothOn = "copies = { stick_key = \"twelve letters\", remote = \"lab:\" }";

    private readonly TempFolder _root = new();

    private Machine Machine => new(_root.Path);

    public void Dispose() => _root.Dispose();

    [Fact]
    public async Task TheTopicAndHealthFollowTheNotes()
    {
        await using var daemon = new HostedDaemon { Replace = services => services.AddSingleton(Machine) };
        await daemon.RunAsync(BothOn);
        await daemon.WaitForAsync("copies", copies => copies["stick"]!.Phase == "waiting");

        // A stick that a Mac has formatted has a second partition.
        Put($"{CopyNotes.StickFolder}/sda1.plugged", "refused\nNo key.\n");
        Put($"{CopyNotes.StickFolder}/sda2.plugged", "copying\nWait.\n");
        Put(CopyNotes.RemoteNote, "failed\nNo network.\n");
        Assert.Equal(
            """{"stick":{"phase":"copying","message":"Wait."},"""
                + """ "remote":{"phase":"failed","message":"No network."},"plugged":true}""".Trim(),
            (await daemon.NextAsync("copies")).ToJsonString()
        );
        await daemon.WaitForAsync("health", health => $"{health["problems"]!["remote"]}" == "No network.");

        Directory.Delete(Machine.PathOf(CopyNotes.StickFolder), recursive: true);
        Put($"{CopyNotes.StickFolder}/last", "failed\nPulled.\n");
        Put(CopyNotes.RemoteNote, "done\nSent.\n");
        Assert.False((bool)(await daemon.NextAsync("copies"))["plugged"]!);
        await daemon.WaitForAsync("health", health => health["problems"]!.ToJsonString() == """{"stick":"Pulled."}""");
    }

    [Theory]
    [InlineData(BothOn, true)]
    [InlineData($"{BothOn}\ncommands.allow = [\"pause\"]", false)]
    [InlineData("", false)]
    public async Task ThePageGivesTheKeyOnlyWhereItGivesRecordings(string config, bool isGiven)
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(config);
        using var response = await daemon.Page.GetAsync("edgeemo-key.txt");
        Assert.Equal(isGiven ? HttpStatusCode.OK : HttpStatusCode.NotFound, response.StatusCode);
        Assert.Equal(isGiven, await response.Content.ReadAsStringAsync() == "twelve letters\n");
    }

    [Fact]
    public void DoctorLeadsThroughWhatEachWayNeeds()
    {
        string Findings(string config = BothOn) =>
            string.Join(
                '\n',
                new CopyChecks(CopySettings.Read(ConfigFile.Parse(config)), Machine)
                    .Run()
                    .Select(result => $"{result.Outcome} {result.Detail} {result.Remedy}")
            );

        Assert.Empty(Findings(""));
        Assert.Matches("^Warning .*Install the package.*\nFault .*apt install rclone", Findings());
        Put("/usr/libexec/edgeemo/serve-stick");
        Put("/usr/bin/rclone");
        Assert.Matches("^Warning .*dosfstools.*\nWarning .*enable --now edgeemo-remote.timer", Findings());
        Put("/usr/sbin/fsck.vfat");
        Put("/usr/sbin/fsck.exfat");
        Put("/etc/systemd/system/timers.target.wants/edgeemo-remote.timer");
        Assert.Matches("^Ok .*\nOk ", Findings());
        Put(CopyNotes.RemoteNote, "failed\nNo network.\n");
        Assert.Contains("\nWarning No network.", Findings());
    }

    private void Put(string path, string text = "")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Machine.PathOf(path))!);
        File.WriteAllText(Machine.PathOf(path), text);
    }
}
