using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Trials;
using static EdgeEmo.Storage.Tests.Profiles.SampleProfiles;

namespace EdgeEmo.Storage.Tests;

/// <summary>One name in two spellings is one name, in what users type and in what is stored already.</summary>
public sealed class SpellingTests : IDisposable
{
    private const string Composed = "zo\u00E9";
    private const string Decomposed = "zoe\u0301";

    private readonly TempFolder _folder = new();

    private ProfileStore Store => new(_folder.Path, Assert.Fail);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Composed, Decomposed)]
    [InlineData(Decomposed, Composed)]
    [InlineData("p01", "ｐ０１")]
    [InlineData("ｸﾞﾙｰﾌﾟ", "グループ")]
    public void ATableMaySpellEveryCellAndFileInTwoWays(string one, string other)
    {
        Directory.CreateDirectory(_folder.File(one));
        var file = _folder.Write($"{one}/{one}.edf", "");
        string Row(string name) => $"{name}/{name}.edf,{name},{name},{name},{name}\n";

        var rows = TrialTable.Read(
            _folder.Write("t.csv", $"file,ｌａｂｅｌ,subject,round,{one}\n{Row(one)}{Row(other)}")
        );

        var name = Names.Normalize(other);
        Assert.Equal(
            [(file, name, name, name, name), (file, name, name, name, name)],
            rows.Select(row => (row.File, row.Label, row.Subject, row.Round, row.Columns[name]))
        );
    }

    [Fact]
    public void ARecordingOpensByEitherSpelling()
    {
        _folder.Write($"{Decomposed}.csv", "O1,O2\n10,20\n30,40\n");
        using var recording = RecordingFile.Open(_folder.File($"{Composed}.csv"));
        Assert.Equal("O1 O2", recording.Format.Montage.ToString());
    }

    [Theory]
    [InlineData(Decomposed, Composed)]
    [InlineData("Ｐ０１", "P01")]
    public void AProfileThatWasStoredInAnotherSpellingKeepsWorking(string stored, string name)
    {
        Directory.CreateDirectory(_folder.File("history"));
        ProfileFile.Write(_folder.File($"history/{stored}.000001.profile"), Tagged("first"));
        ProfileFile.Write(_folder.File($"{stored}.profile"), Tagged("second"));
        _folder.Write("active", $"{stored}\n");

        Assert.Equal((name, name), (Store.ActiveName, Assert.Single(Store.Names())));
        Assert.Equal(("second", "second"), (TagOf(name), TagOf(stored)));
        Store.Rollback(name);
        Assert.Equal("first", TagOf(name));
        Store.Save(name, Tagged("third"));
        Assert.Equal([name], Store.Names());
        Store.Delete(name);
        Assert.Null(Store.ActiveName);
        Assert.Empty(Directory.GetFiles(_folder.Path, $"{stored}*", SearchOption.AllDirectories));
    }

    [Fact]
    public void TwoStoredProfilesOfOneNameBothStayWithinReach()
    {
        ProfileFile.Write(_folder.File($"{Composed}.profile"), Tagged("one"));
        ProfileFile.Write(_folder.File($"{Decomposed}.profile"), Tagged("other"));
        _folder.Write("active", $"{Decomposed}\n");

        Assert.Equal(["one", "other"], Store.Names().Select(TagOf));
        Assert.Equal($"{Composed}-2", Store.ActiveName);
    }

    [Fact]
    public void AStoredTrialsLabelAndSubjectAreRespelt()
    {
        var entry = new TrialEntry("O1 O2", 0, Decomposed, null, null, null, Decomposed);
        var trial = entry.ToTrial([]);
        Assert.Equal((true, Composed, Composed), (entry.IsValid(), trial.Label, trial.Subject));
    }

    [Theory]
    [InlineData("stressed", Composed)]
    [InlineData(Composed, Decomposed)]
    public void AStoredModelsLabelIsRespeltUnlessItWasTrainedBesideItsTwin(string otherLabel, string expected)
    {
        static string Stored(string label) => (char)Encoding.UTF8.GetByteCount(label) + Latin1(label);
        static string Latin1(string label) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(label));

        var bytes = Encoding
            .Latin1.GetString(Trained.Model!.Serialize())
            .Replace(Stored("calm"), Stored(Decomposed), StringComparison.Ordinal)
            .Replace(Stored("stressed"), Stored(otherLabel), StringComparison.Ordinal);

        Assert.Equal([expected, otherLabel], EmotionModel.Deserialize(Encoding.Latin1.GetBytes(bytes)).Labels);
    }

    private string? TagOf(string name) => Store.Load(name)?.Trials[0].Label;
}
