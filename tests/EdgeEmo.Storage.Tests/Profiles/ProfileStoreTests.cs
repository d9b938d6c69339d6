using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Tests.Files;
using static EdgeEmo.Storage.Tests.Profiles.SampleProfiles;

namespace EdgeEmo.Storage.Tests.Profiles;

public sealed class ProfileStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    private ProfileStore Store => new(_folder.File("profiles"), _warnings.Add);

    private string CurrentPath => _folder.File("profiles/me.profile");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ProfilesAndTheActiveNameSurviveARestart()
    {
        Assert.Equal((null, null, 0), (Store.ActiveName, Store.Load("me"), Store.Names().Count));

        Store.Save("me", Tagged("one"));
        Store.Save("花子", Tagged("two"));
        Store.ActiveName = "花子";

        Assert.Equal(["me", "花子"], Store.Names());
        Assert.Equal(("花子", "one", "two"), (Store.ActiveName, TagOf(Store), TagOf(Store, "花子")));
    }

    [Fact]
    public void RollbackWalksBackThroughCalibrationsButNotAmendments()
    {
        SaveAll("one", "two", "three");
        for (var amendment = 0; amendment < 2 * ProfileHistory.KeptOfEachKind; amendment++)
        {
            Store.Amend("me", Tagged($"amended{amendment}"));
        }

        Store.Rollback("me");
        Assert.Equal("two", TagOf(Store));
        Store.Rollback("me");
        Assert.Contains("no earlier version", Assert.Throws<InputException>(() => Store.Rollback("me")).Message);
        Assert.Equal("one", TagOf(Store));
        Assert.Equal(
            ["amended19", "two"],
            HistoryFiles("*.undone").Select(path => ProfileFile.Read(path).Trials[0].Label)
        );
    }

    [Fact]
    public void TheHistoryKeepsTheNewestVersions()
    {
        SaveAll([.. Enumerable.Range(1, 14).Select(version => $"v{version}")]);

        Assert.Equal(
            Enumerable.Range(4, 10).Select(version => $"v{version}"),
            HistoryFiles("*").Select(path => ProfileFile.Read(path).Trials[0].Label)
        );
    }

    [Fact]
    public void ADamagedProfileIsReportedAndKeptAndTheOneBeforeIsUsed()
    {
        SaveAll("one", "two");
        var damaged = File.ReadAllBytes(CurrentPath)[..500];
        File.WriteAllBytes(CurrentPath, damaged);

        Assert.Equal("one", TagOf(Store));
        Assert.Contains($"{CurrentPath} is damaged", Assert.Single(_warnings));
        Assert.Equal(damaged, File.ReadAllBytes(CurrentPath));

        Store.Amend("me", Tagged("three"));
        Assert.Equal(damaged, File.ReadAllBytes(Assert.Single(HistoryFiles("*.damaged"))));
        Store.Rollback("me");
        Assert.Equal("one", TagOf(Store));
    }

    [Fact]
    public void ADamagedProfileWithNoHistoryLoadsAsNone()
    {
        SaveAll("one");
        File.WriteAllText(CurrentPath, "");

        Assert.Null(Store.LoadSummary("me"));
        Assert.Contains("no earlier version", Assert.Single(_warnings));
    }

    [Fact]
    public void AProfileFromANewerReleaseIsNeverOverwritten()
    {
        SaveAll("one", "two");
        File.WriteAllBytes(CurrentPath, ProfileEnvelope.Header(7));

        Assert.Equal("one", TagOf(Store));
        Assert.Contains("newer release", Assert.Single(_warnings));
        Action[] changes =
        [
            () => Store.CheckWritable("me"),
            () => SaveAll("three"),
            () => Store.Amend("me", Tagged("three")),
            () => Store.Rollback("me"),
        ];
        Assert.All(changes, change => Assert.Contains("newer release", Assert.Throws<InputException>(change).Message));
        Assert.Equal(ProfileEnvelope.Header(7), File.ReadAllBytes(CurrentPath));
    }

    [Fact]
    public void DeletingRemovesEveryVersionOfThatProfileAlone()
    {
        SaveAll("one", "two");
        Store.Save("me2", Tagged("one"));
        Store.Save("me2", Tagged("two"));
        Store.ActiveName = "me";

        Store.Delete("me");

        Assert.Equal(
            ["me2.000001.profile", "me2.profile"],
            Directory.GetFiles(_folder.Path, "me*", SearchOption.AllDirectories).Select(Path.GetFileName).Order()
        );
        Assert.Null(Store.ActiveName);
        Assert.Contains("There are: me2.", Assert.Throws<InputException>(() => Store.Delete("me")).Message);
    }

    [Theory]
    [InlineData("../me", 1)]
    [InlineData("", 1)]
    [InlineData("a", 65)]
    [InlineData("𠮷", 64)]
    public void ANameThatCannotBeAFilesIsRefused(string letters, int times)
    {
        Assert.Throws<InputException>(() =>
            Store.Save(string.Concat(Enumerable.Repeat(letters, times)), Tagged("one"))
        );
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Theory]
    [InlineData("save", "three")]
    [InlineData("amend", "three")]
    [InlineData("rollback", "one")]
    public void WhicheverOperationFailsAndWheneverThePowerGoesTheOldOrTheNewProfileIsWhole(
        string change,
        string changed
    )
    {
        var random = new Random(4);
        var hasFailed = true;
        for (var failing = 1; hasFailed; failing++)
        {
            foreach (var staysBroken in new[] { false, true })
            {
                var disk = new FaultyFileSystem();
                var store = On(disk);
                store.Save("me", Tagged("one"));
                store.Save("me", Tagged("two"));
                disk.Operations = 0;
                disk.Fails = operation => operation == failing || (staysBroken && operation > failing);
                var failure = Record.Exception(
                    change switch
                    {
                        "save" => () => store.Save("me", Tagged("three")),
                        "amend" => () => store.Amend("me", Tagged("three")),
                        _ => (Action)(() => store.Rollback("me")),
                    }
                );
                hasFailed = disk.Operations >= failing;
                disk.Fails = _ => false;

                Assert.Equal(hasFailed, failure is IOException);
                var outcomes = Enumerable.Range(0, 8).Select(_ => disk.AfterPowerCut(random)).Append(disk);
                foreach (var after in outcomes.Select(On))
                {
                    var tag = TagOf(after);
                    Assert.Contains(tag, hasFailed ? new[] { "two", changed } : [changed]);
                    if (tag != "one")
                    {
                        after.Rollback("me");
                        Assert.Equal(tag == "three" && change == "save" ? "two" : "one", TagOf(after));
                    }
                }
            }
        }

        Assert.Empty(_warnings);
    }

    private static string? TagOf(ProfileStore store, string name = "me") => store.Load(name)?.Trials[0].Label;

    private ProfileStore On(IFileSystem disk) => new("/profiles", _warnings.Add, disk);

    private void SaveAll(params string[] tags)
    {
        foreach (var tag in tags)
        {
            Store.Save("me", Tagged(tag));
        }
    }

    private string[] HistoryFiles(string pattern) =>
        [.. Directory.GetFiles(_folder.File("profiles/history"), pattern).Order()];
}
