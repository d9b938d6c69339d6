using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Devices.Emotiv;
using static EdgeEmo.Tests.Recording.RecorderRig;

namespace EdgeEmo.Tests.Recording;

public sealed class DiskFaultTests
{
    [Fact]
    public async Task ANearlyFullDiskStopsTheRecordingAndNothingElse()
    {
        await using var rig = await StartAsync();
        await rig.OkAsync("record");
        rig.Send(5);
        await rig.SettleAsync();
        rig.Disk.Free = 150_000_000;
        rig.Send(30);

        var status = await rig.RetainedAsync("recording");
        Assert.Equal((false, "disk_full"), ((bool)status["on"]!, (string?)status["phase"]));
        Assert.Contains("150 MB are free", rig.Get<HealthTracker>().Problems["recording"]);
        Assert.Contains("is full", await rig.RefusedAsync("record"));
        Assert.InRange(Assert.Single(rig.Study.List()).Seconds, 30, 35);
        Assert.Empty(rig.Study.Repair());
        Assert.Equal(35, rig.Get<EngineLoop>().EegSeconds);

        rig.Disk.Free = long.MaxValue;
        await rig.OkAsync("record");
        rig.Send(1);
        Assert.Equal("recording", await rig.PhaseAsync());
        Assert.Empty(rig.Get<HealthTracker>().Problems);
    }

    [Theory]
    [InlineData(28, "disk_full")]
    [InlineData(5, "failed")]
    public async Task AnUnattendedRecordingStartsAgainOnceTheDiskWorks(int error, string phase)
    {
        await using var rig = await StartAsync("recording.start = 'boot'");
        rig.Send(4);
        await rig.SettleAsync();
        rig.Disk.OnSync = () => throw new IOException("no", error);
        rig.Send(4);
        Assert.Equal(phase, await rig.PhaseAsync());

        rig.Disk.OnSync = null;
        rig.Send(2);
        Assert.Equal(phase, await rig.PhaseAsync());
        rig.Clock.Advance(TimeSpan.FromMinutes(1));
        rig.Send(4);

        Assert.Equal(("recording", 2), (await rig.PhaseAsync(), rig.Study.List().Count));
    }

    [Fact]
    public async Task AFolderThatCannotBeMadeRefusesTheRequest()
    {
        await using var rig = await StartAsync();
        File.WriteAllText(rig.Study.Folder, "");

        Assert.Contains($"{rig.Study.Folder} cannot be used", await rig.RefusedAsync("record"));
    }

    [Fact]
    public async Task AStalledDiskNeverHoldsUpTheEngineAndWhatIsDroppedIsCounted()
    {
        await using var rig = await StartAsync(
            "recording.start = 'boot'",
            new DongleSource(new DongleOptions(), TimeProvider.System)
        );
        using var stall = new ManualResetEventSlim();
        await rig.SettleAsync();
        rig.Sent = [];
        rig.Disk.OnSync = () => stall.Wait(Wait.Deadline);

        rig.Send(70);
        var dropped = (int)rig.Get<HealthTracker>().Drops["recording"].Count;
        stall.Set();
        await rig.SettleAsync();
        rig.Send(2);
        await rig.OkAsync("record", """{"on":false}""");

        Assert.Equal(7, dropped);
        Assert.Equal([63, 2], rig.Study.List().Select(recording => recording.Seconds));
        Assert.True(
            RecorderTests.AllSamples(rig).SequenceEqual([.. rig.Sent[..(63 * RateHz)], .. rig.Sent[(70 * RateHz)..]])
        );
    }

    [Fact]
    public async Task TheRetentionKeepsTheNewestRecordings()
    {
        await using var rig = await StartAsync("[recording]\nstart = 'boot'\nrotate_minutes = 0.1\nkeep_hours = 0.004");
        rig.Send(31);
        await rig.SettleAsync();

        Assert.Equal(["000004", "000005", "000006"], rig.Study.List().Select(recording => recording.Name[..6]));
    }
}
