using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Bids;
using EdgeEmo.Storage.Recordings.Writing;
using EdgeEmo.Storage.Tests.Recordings.Reading;

namespace EdgeEmo.Storage.Tests.Recordings;

public sealed class BidsExportTests : IDisposable
{
    private readonly TempFolder _study = new();
    private readonly TempFolder _out = new();
    private readonly List<string> _warnings = [];

    public BidsExportTests()
    {
        var rows = Enumerable
            .Range(0, 600)
            .Where(i => i is < 256 or >= 320)
            .Select(i => $"{i / 128.0},{i % 50},{i % 30},{(i == 128 ? "=door" : "")}\n");
        var table = _study.Write("walk.csv", $"time,O1,O2,marker\n{string.Concat(rows)}");
        EdfExport.Write(() => RecordingFile.Open(table), _study.File("000001.edf"), subject: "p-1");
        EdfExport.Write(() => RecordingFile.Open(table), _study.File("000002.edf"), subject: "p-1");
        _study.Write("000001.states.csv", "t,emotion\n1,calm\n");
        new HandMadeEdf(new("EEG O1"), new("EEG O2")) { Patient = "a-private-name" }.Save(_study, "clinic.edf");
        _study.Write(
            "trials.csv",
            "file,subject,round,start_s,end_s,label,valence,arousal\n"
                + "000001.edf,p-1,1,0,2,calm,7,3\nclinic.edf,P1,1,,,sad,,\nwalk.csv,五,2,0,1,sad,,\n"
        );
    }

    public void Dispose()
    {
        _study.Dispose();
        _out.Dispose();
    }

    [Theory]
    [InlineData("太郎", "花子")]
    [InlineData("Zoë", "Zoé")]
    [InlineData("X", "Y")]
    [InlineData("Константинопольская", "Константинопольский")]
    public void RecordingsWithNoTrialsKeepTheirSubjectsApartInAnyScript(string first, string second)
    {
        foreach (var (file, subject) in new[] { ("3.edf", first), ("4.edf", second), ("5.edf", first) })
        {
            EdfExport.Write(() => RecordingFile.Open(_study.File("walk.csv")), _study.File(file), subject: subject);
        }

        File.AppendAllText(_study.File("trials.csv"), $"5.edf,{first},1,0,2,calm,,\n");

        Assert.Equal((7, 5), Export());
        Assert.Single(File.ReadLines(_out.File("bids/participants.tsv")), row => row.EndsWith($"\t{first}"));
    }

    [Fact]
    public void EveryRecordingBecomesARunOfItsSubjectWithItsEvents()
    {
        Assert.Equal((4, 3), Export());

        Assert.Equal(
            ["participant_id\tstudy_id", "sub-p1\tp-1", "sub-P101\tP1", "sub-01\t五"],
            File.ReadAllLines(_out.File("bids/participants.tsv"))
        );
        Assert.Equal(
            File.ReadAllBytes(_study.File("000002.edf")),
            File.ReadAllBytes(_out.File("bids/sub-p1/eeg/sub-p1_task-walk_run-02_eeg.edf"))
        );
        Assert.Equal(
            [
                "0\t2\tcalm\ttrial\t7\t3\t1",
                "1\t0\t'=door\tmarker\tn/a\tn/a\tn/a",
                "2\t0.5\tBAD_gap\tgap\tn/a\tn/a\tn/a",
                "4.6875\t0.3125\tBAD_gap\tgap\tn/a\tn/a\tn/a",
            ],
            File.ReadAllLines(_out.File("bids/sub-p1/eeg/sub-p1_task-walk_run-01_events.tsv"))[1..]
        );
        Assert.True(File.Exists(_out.File("bids/derivatives/edgeemo/sub-p1/eeg/sub-p1_task-walk_run-01_states.csv")));
        Assert.DoesNotContain(
            "a-private-name",
            File.ReadAllText(_out.File("bids/sub-P101/eeg/sub-P101_task-walk_run-01_eeg.edf"))
        );
    }

    [Fact]
    public void AMarkerThatReadsLikeNoValueStaysText()
    {
        var table = _study.File("walk.csv");
        File.WriteAllText(table, File.ReadAllText(table).Replace("=door", "n/a"));

        Export();

        Assert.Contains(
            "1\t0\t'n/a\tmarker\tn/a\tn/a\tn/a",
            File.ReadAllLines(_out.File("bids/sub-01/eeg/sub-01_task-walk_run-01_events.tsv"))
        );
    }

    [Fact]
    public void ARecordingThatIsStillOpenIsExportedUpToItsLastWholeRecord()
    {
        File.WriteAllBytes(_study.File("000002.edf"), File.ReadAllBytes(_study.File("000002.edf"))[..^10]);

        Export();

        var read = Whole.Read(_out.File("bids/sub-p1/eeg/sub-p1_task-walk_run-02_eeg.edf"));
        Assert.Equal(4 * 128, read.Length);
        Assert.DoesNotContain("cut short", read.Warnings);
        Assert.Contains(_warnings, warning => warning.Contains("000002.edf: The file is cut short"));
    }

    [Theory]
    [InlineData(50, "50")]
    [InlineData(null, "\"n/a\"")]
    public void TheSidecarsHaveTheStandardsKeys(int? mainsHz, string mainsJson)
    {
        BidsExport.Write(
            _study.Path,
            _out.File("bïds"),
            new BidsOptions("walk", mainsHz),
            path => RecordingFile.Open(path),
            _warnings.Add
        );

        Assert.Equal(
            $$"""
            {
              "TaskName": "walk",
              "SamplingFrequency": 128,
              "EEGReference": "n/a",
              "PowerLineFrequency": {{mainsJson}},
              "SoftwareFilters": "n/a",
              "EEGChannelCount": 2,
              "MiscChannelCount": 1,
              "EEGPlacementScheme": "10-10",
              "RecordingDuration": 5,
              "RecordingType": "continuous"
            }

            """,
            File.ReadAllText(_out.File("bïds/sub-p1/eeg/sub-p1_task-walk_run-01_eeg.json"))
        );
        Assert.StartsWith(
            "{\n  \"Name\": \"bïds\",\n  \"BIDSVersion\": \"1.9.0\",\n  \"DatasetType\": \"raw\",\n",
            File.ReadAllText(_out.File("bïds/dataset_description.json"))
        );
    }

    [Fact]
    public void NothingIsOverwrittenAndAFailureLeavesNothing()
    {
        var opened = 0;
        IRecording OpenOnlyFour(string path)
        {
            opened++;
            if (opened > 4)
            {
                throw new IOException();
            }

            return RecordingFile.Open(path);
        }

        Assert.Throws<IOException>(() =>
            BidsExport.Write(_study.Path, _out.File("bids"), new BidsOptions("walk", 50), OpenOnlyFour, _warnings.Add)
        );
        Assert.Empty(Directory.GetFileSystemEntries(_out.Path));

        Export();
        Assert.Contains("something there already", Assert.Throws<InputException>(() => Export()).Message);
    }

    [Fact]
    public async Task TheBidsValidatorFindsNoFault()
    {
        var validator = Prerequisite.Program("bids-validator");
        Export();

        var result = await ProcessResult.RunAsync(validator, _out.File("bids"), "--json");

        var issues = JsonNode.Parse(result.Output)!["issues"]!;
        Assert.Empty(issues["errors"]!.AsArray().Select(issue => issue!.ToJsonString()));

        // Only the researcher knows the authors, and subjects may have unequal numbers of runs.
        Assert.Empty(
            issues["warnings"]!
                .AsArray()
                .Select(issue => (string)issue!["key"]!)
                .Except(["NO_AUTHORS", "INCONSISTENT_SUBJECTS"])
        );
    }

    private (int Recordings, int Subjects) Export() =>
        BidsExport.Write(
            _study.Path,
            _out.File("bids"),
            new BidsOptions("walk", 50),
            path => RecordingFile.Open(path),
            _warnings.Add
        );
}
