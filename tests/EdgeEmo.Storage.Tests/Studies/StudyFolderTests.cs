using System.Runtime.Versioning;
using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Trials;
using static EdgeEmo.Storage.Tests.Studies.TinyRecording;

namespace EdgeEmo.Storage.Tests.Studies;

public sealed class StudyFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private StudyFolder Study => new(_folder.File("study"), Disk.Instance);

    private string TablePath => _folder.File("study/trials.csv");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AWrongOrJumpingClockNeverOverwritesOrReordersAFile()
    {
        DateTimeOffset[] times =
        [
            Noon,
            Noon,
            Noon.AddDays(-1),
            Noon.AddDays(1),
            DateTimeOffset.UnixEpoch,
            Noon.AddYears(200),
        ];

        var names = times.Select((time, index) => Write(Study, index + 1, time)).ToList();

        Assert.Equal(names, names.Order(StringComparer.Ordinal));
        Assert.Equal(
            names.Zip([1.0, 2, 3, 4, 5, 6]),
            Study.List().Select(recording => (recording.Name, recording.Seconds))
        );
    }

    [Fact]
    public void ANumberIsNotUsedAgainAfterItsRecordingIsGoneOrTheCounterIsLost()
    {
        Study.Delete([Write(Study, 1)]);
        Assert.StartsWith("000002_", Write(Study, 1));
        File.WriteAllText(_folder.File("study/.last-number"), "\0\0");
        Assert.StartsWith("000003_", Write(Study, 1));
    }

    [Theory]
    [InlineData(null, null, 4)]
    [InlineData(null, 6.0, 3)]
    [InlineData(7000L, null, 2)]
    [InlineData(1L, 1.0, 1)]
    public void RetentionDeletesTheLowestNumbersAndNothingOfTheUsers(long? keepBytes, double? keepSeconds, int kept)
    {
        var names = Enumerable.Range(0, 4).Select(index => Write(Study, 2, Noon.AddDays(-index))).ToList();
        foreach (var name in names)
        {
            Study.Trials.Put(TrialIn(name));
        }

        var own = _folder.Write($"study/{names[0]}.notes.txt", "");

        Study.Trim(keepBytes, keepSeconds);

        Assert.Equal(names[^kept..], Study.List().Select(recording => recording.Name));
        Assert.Equal(
            names[^kept..],
            TrialTable.Read(TablePath).Select(row => Path.GetFileNameWithoutExtension(row.File))
        );
        Assert.True(File.Exists(own));
    }

    [Fact]
    public void TheTableKeepsWhatAResearcherAddedInASpreadsheet()
    {
        var name = Write(Study, 2);
        File.WriteAllText(
            TablePath,
            $"File;Label;Valence;Arousal;Note\r\n{name}.edf;müde;2,5;3;=a, b\r\n",
            Encoding.Unicode
        );

        Study.Trials.Put(TrialIn(name));
        Study.Trials.Put(TrialIn(name) with { Rating = new Rating(7.5, 2) });

        Assert.Equal(
            [("müde", new Rating(2.5, 3), "=a, b"), ("-sad", new Rating(7.5, 2), "")],
            TrialTable.Read(TablePath).Select(row => (row.Label, row.Rating, row.Columns["note"]))
        );
        Assert.Contains(",'-sad,", File.ReadAllText(TablePath));
    }

    [Fact]
    public void AnotherFileInTheTablesPlaceIsNotOverwritten()
    {
        var name = Write(Study, 1);
        File.WriteAllText(TablePath, "my notes");

        Assert.Contains(
            "not a trial table",
            Assert.Throws<InputException>(() => Study.Trials.Put(TrialIn(name))).Message
        );
        Study.Delete([name]);
        Assert.Empty(Study.List());
        Assert.Equal("my notes", File.ReadAllText(TablePath));
    }

    [Fact]
    public void RowsOfRecordingsThatWereMovedAwayAreDeletedToo()
    {
        var names = Enumerable.Range(0, 3).Select(_ => Write(Study, 2)).ToList();
        names.ForEach(name => Study.Trials.Put(TrialIn(name)));
        Study.Trials.Put(TrialIn("elsewhere"));
        Array.ForEach(Directory.GetFiles(Study.Folder, "0*"), File.Delete);

        Study.Delete([names[0]]);
        Assert.Equal(4, File.ReadAllLines(TablePath).Length);
        Study.DeleteAll();
        Assert.StartsWith("elsewhere.edf,", Assert.Single(File.ReadLines(TablePath).Skip(1)));
    }

    [Fact]
    public void RowsThatCannotBeDeletedAreAnErrorUntilTheyCan()
    {
        Study.Trials.Put(TrialIn(Write(Study, 2)));
        Write(Study, 2);
        var obstacle = Directory.CreateDirectory(TablePath + ".~new");
        var warnings = new List<string>();

        Assert.Single(Study.Trim(keepBytes: 1, keepSeconds: null, warnings.Add));
        Assert.Contains("rows are still in", Assert.Single(warnings));
        Assert.Contains("rows are still in", Assert.Throws<InputException>(Study.DeleteAll).Message);
        Assert.Empty(Study.List());

        obstacle.Delete();
        Study.DeleteAll();
        Assert.Single(File.ReadLines(TablePath));
    }

    [Fact]
    public void StatesAreRowsInWhichALabelStaysText() =>
        Assert.Equal(
            [
                "t,end_s,time,emotion,valence,arousal,happiness,confidence,quality,reason,trust,profile,method,scores,"
                    + "match,cause,delta,theta,alpha,beta,gamma,alpha_asymmetry,eyes,blinks,muscle,motion",
                "101,1,2026-12-21T12:00:00.000Z,'-sad,-0.55,,,,,,uncalibrated,me,m,'-sad:0|calm:0,,,,,,,,,,,,",
            ],
            File.ReadAllLines(_folder.File($"study/{Write(Study, 1)}.states.csv"))
        );

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void OthersCanReadNothing()
    {
        Study.Trials.Put(TrialIn(Write(Study, 1)));

        var entries = Directory.GetFileSystemEntries(_folder.Path, "*", SearchOption.AllDirectories);
        Assert.Equal(5, entries.Length);
        Assert.All(entries, entry => Assert.Equal(0, (int)File.GetUnixFileMode(entry) & 0b000_010_111));
    }

    [Fact]
    public void OnlyTheStudysOwnFilesCanBeOpenedOrDeleted()
    {
        var name = Write(Study, 1);
        _folder.Write("secret", "");

        using var own = Study.OpenFile($"{name}.edf");
        Assert.NotNull(own);
        Assert.All(["../secret", ".last-number", $"{name}.edf/../../secret", "trials.csv"], other =>
            Assert.Null(Study.OpenFile(other))
        );
        Assert.Throws<InputException>(() => Study.Delete([name, "../secret"]));
        Assert.Single(Study.List());
    }

    private static StudyTrial TrialIn(string name) => new($"{name}.edf", "P01", 1, 1, 2, "-sad", null, "label", Noon);
}
