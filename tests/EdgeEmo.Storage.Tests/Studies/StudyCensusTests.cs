using System.Text;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Tests.Studies;

public sealed class StudyCensusTests : IDisposable
{
    private const string Headings = "t,emotion,reason,profile\n";

    private readonly TempFolder _folder = new();
    private readonly StudyFolder _study;
    private readonly StudyCensus _census;

    public StudyCensusTests()
    {
        _study = new StudyFolder(_folder.Path, Disk.Instance);
        _census = new StudyCensus(_study);
    }

    [Fact]
    public void StatesAndQuestionsAreCountedAsTheyGrow()
    {
        Record("P01", "1,,warming_up,\n2,calm,,old\n3,,calibrating,old\n4,calm,,'-new\n");
        var latest = Record("P01", "5,,poor_signal,'-new\n6,calm,,");
        Record(subject: null, "7,,poor_signal,\n");
        var before = Assert.Single(Take());
        Assert.Equal((0.75, 0.0, 2), (before.UsableShare, before.LatestUsableShare, before.Recordings.Count));
        Assert.Equal(["old", "-new"], before.Profiles);

        File.AppendAllText(_folder.File(latest + StudyFolder.StatesExtension), "old\n");
        var questions = Enum.GetValues<QuestionOutcome>().Select((end, id) => new StudyQuestion(id, "P01", 0, 1, end));
        StudyQuestions.Write(_study, latest, questions);
        var after = Assert.Single(Take());
        Assert.Equal((0.8, 0.5), (after.UsableShare, after.LatestUsableShare));
        Assert.Equal((1, 4), (after.QuestionsAnswered, after.QuestionsAsked));
        Assert.Equal(["-new", "old"], after.Profiles);
    }

    [Fact]
    public void ALargeStudyIsReadInPartsNewestFirstAndOnlyOnce()
    {
        var manyRows = string.Concat(Enumerable.Repeat("1,calm,,me\n2,,poor_signal,me\n", 5000));
        Array.ForEach(["P01", "P02", "P03"], subject => Record(subject, manyRows));
        Assert.Equal([null, null, 0.5], Take(maxBytes: 1).Select(tally => tally.UsableShare));
        Assert.Equal([false, true, true], Take(maxBytes: 1).Select(tally => tally.IsComplete));
        Take(maxBytes: 1);
        Assert.Equal([0.5, 0.5, 0.5], Take(maxBytes: 0).Select(tally => tally.UsableShare));
    }

    [Fact]
    public void TrialsNameASubjectOfTheFirstReleaseButAnotherLetterCaseIsNobodyNew()
    {
        var withTrials = Record("Zo_");
        var rows = $"{withTrials}.edf,Zoe\u0308,calm,question\n{Record("P01")}.edf,p01,calm,label\n";
        _folder.Write("trials.csv", $"file,subject,label,origin\n{rows}");
        var tallies = Take();
        Assert.Equal([("Zoë", 1), ("P01", 1)], tallies.Select(tally => (tally.Subject, tally.Recordings.Count)));
        Assert.Equal((1, 1), (tallies[0].QuestionsAnswered, tallies[0].QuestionsAsked));
    }

    [Fact]
    public void ANameTooLongForAHeaderIsKnownByItsRow()
    {
        var name = new string('語', 20);
        new StudyParticipants(_study).NoteConsent(name, TinyRecording.Noon, TimeSource.Phone);
        Record(name);
        Assert.Single(Assert.Single(Take()).Recordings);
    }

    [Theory]
    [InlineData("utf-8", ",")]
    [InlineData("utf-16", "\t")]
    [InlineData("latin1", ";")]
    public void ATableFromASpreadsheetKeepsItsRowsAndColumns(string encoding, string separator)
    {
        var path = _folder.File(StudyParticipants.FileName);
        var text = "Age,Subject,Consent time\r\n-1,Zoë,3 May\r\n40,-P02,\r\n".Replace(",", separator);
        File.WriteAllText(path, text, Encoding.GetEncoding(encoding));
        var table = new StudyParticipants(_study);
        table.NoteConsent("-P02", TinyRecording.Noon, TimeSource.Phone);
        Assert.Equal(
            ["Age,subject,consent_time,time_source", "-1,Zoë,3 May,", "40,'-P02,2026-12-21T12:00:00Z,phone"],
            File.ReadAllLines(path)
        );
        Assert.Equal(
            [new("Zoë", "3 May", TimeSource.Unknown), new("-P02", "2026-12-21T12:00:00Z", TimeSource.Phone)],
            table.List()
        );
    }

    public void Dispose() => _folder.Dispose();

    private string Record(string? subject, string states = "")
    {
        var name = TinyRecording.Write(_study, seconds: 1, subject: subject);
        _folder.Write(name + StudyFolder.StatesExtension, Headings + states);
        return name;
    }

    private IReadOnlyList<SubjectTally> Take(long maxBytes = long.MaxValue) =>
        _census.Take(new StudyRoster(_study, alsoKnown: null, Assert.Fail), maxBytes);
}
