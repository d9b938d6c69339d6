using EdgeEmo.Core;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Tests.Files;
using static EdgeEmo.Storage.Tests.Profiles.SampleProfiles;

namespace EdgeEmo.Storage.Tests.Profiles;

public sealed class ProfileHistoryTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private ProfileStore Store => new(_folder.Path, _ => { });

    private string CurrentPath => _folder.File("me.profile");

    private long HistoryBytes => Directory.GetFiles(_folder.File("history")).Sum(path => new FileInfo(path).Length);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void RetrainingsRepeatNoEegAndPushNoCalibrationOut()
    {
        Store.Save("me", Tagged("first"));
        Store.Save("me", Trained);
        var profile = Trained;
        for (var training = 1; training <= 25; training++)
        {
            profile = With(profile, $"added{training % 8}") with { Options = new() { Neighbours = training } };
            Store.Revise("me", profile);
        }

        Assert.True(HistoryBytes < 2 * new FileInfo(CurrentPath).Length, $"{HistoryBytes} bytes");
        for (var back = 1; back <= ProfileHistory.KeptOfEachKind; back++)
        {
            Store.Rollback("me");
            Assert.Equal(25 - back, Store.Load("me")!.Options.Neighbours);
        }

        Store.Rollback("me");
        Assert.Equal(Bytes(Trained), File.ReadAllBytes(CurrentPath));
        Store.Rollback("me");
        Assert.Equal(Bytes(Tagged("first")), File.ReadAllBytes(CurrentPath));
    }

    [Fact]
    public void DroppedTrialsComeBackInTheirPlaces()
    {
        Store.Save("me", Trained);
        Store.Revise("me", Trained with { Trials = [Trained.Trials[1], Trained.Trials[3]] });
        Store.Save("me", With(Store.Load("me")!, "added"));

        Store.Rollback("me");
        Store.Rollback("me");

        Assert.Equal(Bytes(Trained), File.ReadAllBytes(CurrentPath));
        var undone = Assert.Single(Directory.GetFiles(_folder.File("history")));
        Assert.Equal("added", ProfileFile.Read(undone).Trials[^1].Label);
    }

    [Fact]
    public void ADamagedProfileFallsBackPastTheVersionsThatRestedOnIt()
    {
        Store.Save("me", Tagged("first"));
        Store.Save("me", Trained);
        Store.Revise("me", With(Trained, "added"));
        File.WriteAllText(CurrentPath, "");

        Assert.Equal("first", Store.Load("me")!.Trials[0].Label);
        Store.Rollback("me");
        Assert.Equal(Bytes(Tagged("first")), File.ReadAllBytes(CurrentPath));
        Assert.Throws<InputException>(() => Store.Rollback("me"));
    }

    [Fact]
    public void OnAFullDiskOnlyTheCalibrationBeforeIsKept()
    {
        var store = new ProfileStore(_folder.Path, _ => { }) { MinFreeBytes = long.MaxValue };
        foreach (var tag in (string[])["one", "two", "three", "four"])
        {
            store.Save("me", Tagged(tag));
        }

        var kept = Assert.Single(Directory.GetFiles(_folder.File("history")));
        Assert.Equal("three", ProfileFile.Read(kept).Trials[0].Label);
    }

    [Fact]
    public void WhereverARevisionFailsOrThePowerGoesEveryVersionCanStillBeHad()
    {
        var random = new Random(5);
        var extended = With(Tagged("one"), "two");
        var revised = With(Tagged("two"), "three");
        var hasFailed = true;
        for (var failing = 1; hasFailed; failing++)
        {
            var disk = new FaultyFileSystem();
            var store = new ProfileStore("/profiles", _ => { }, disk);
            store.Save("me", Tagged("one"));
            store.Save("me", extended);
            disk.Operations = 0;
            disk.Fails = operation => operation >= failing;
            _ = Record.Exception(() => store.Revise("me", revised));
            hasFailed = disk.Operations >= failing;
            disk.Fails = _ => false;

            foreach (var after in Enumerable.Range(0, 4).Select(_ => disk.AfterPowerCut(random)).Append(disk))
            {
                var restarted = new ProfileStore("/profiles", _ => { }, after);
                if (restarted.Load("me")!.Trials[0].Label == "two")
                {
                    restarted.Rollback("me");
                }

                Assert.Equal(Bytes(extended), Bytes(restarted.Load("me")!));
                restarted.Rollback("me");
                Assert.Equal(Bytes(Tagged("one")), Bytes(restarted.Load("me")!));
            }
        }
    }

    private static Profile With(Profile profile, string label) =>
        profile with
        {
            Trials = [.. profile.Trials, Tagged(label).Trials[0]],
        };
}
