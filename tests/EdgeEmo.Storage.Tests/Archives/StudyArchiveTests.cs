using System.IO.Compression;
using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Archives;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Bids;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Tests.Studies;

namespace EdgeEmo.Storage.Tests.Archives;

public sealed class StudyArchiveTests : IDisposable
{
    private const int RateHz = 64;

    private static readonly DateTimeOffset Noon = TinyRecording.Noon;
    private static readonly BidsOptions Bids = new("emotion", 50);

    private readonly TempFolder _folder = new();
    private readonly StudyFolder _study;

    public StudyArchiveTests() => _study = new StudyFolder(_folder.File("study"), Disk.Instance);

    private string TrialsPath => _folder.File("study/trials.csv");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NamesThatBidsSpellsAlikeStayApartAndKeepTheirLabelsInTheirOwnArchives()
    {
        string[] names = ["P-01", "P01", "p01", "Zoë", "Zoé", "太郎", "花子", "Константинопольская"];
        string[] labels = ["P01", "P0101", "p0102", "Zo", "Zo01", "01", "02", "03"];
        Array.ForEach(names, name => Record(name));
        var rows = names.Zip(labels, (name, label) => $"sub-{label}\t{name}").ToList();

        var whole = Download(subject: null, Bids);
        var warnings = Export(subject: null, "whole");
        Assert.Equal(rows, whole["participants.tsv"].Split('\n')[1..^1]);
        Assert.Equal(whole["participants.tsv"], File.ReadAllText(_folder.File("whole/participants.tsv")));
        foreach (var (name, label, row) in names.Zip(labels, rows))
        {
            var notice = $"'{name}' is sub-{label} in BIDS";
            var own = Download(name, Bids);
            Assert.Equal([row], own["participants.tsv"].Split('\n')[1..^1]);
            Assert.Single(own.Keys, path => path.EndsWith(".edf"));
            Assert.All([whole["README"], own["README"], warnings, Export(name, label)], text =>
                Assert.Contains(notice, text)
            );
            Assert.Equal(own["participants.tsv"], File.ReadAllText(_folder.File($"{label}/participants.tsv")));
        }
    }

    [Fact]
    public void AnotherLetterCaseFindsASubjectOnlyWhereItCanMeanNobodyElse()
    {
        Array.ForEach(["Zoë", "ab", "AB", "carl"], name => Record(name));
        _folder.Write("study/participants.csv", "subject\nCarl\n");

        Assert.Equal("Zoë", new StudyArchive(_study, " ZOE\u0308", bids: null).Subject);
        Assert.Contains("could be 'ab', 'AB'", Refusal("Ab"));
        Assert.Contains("no recording of 'Carl'", Refusal("Carl"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASubjectsArchiveNamesNobodyElseWhateverASpreadsheetDidToTheTables(bool isBids)
    {
        Record("ingeborg");
        var own = Record("anna", profile: "ingeborg");
        var corrected = Record("ingeborg");
        var shared = Record("anna");
        File.WriteAllText(
            TrialsPath,
            "Of ingeborg and anna\r\nFile;Subject;Label;Start (s);End (s);Note\r\n"
                + $"{own}.edf;ANNA;calm;0;2;mine\r\n{own}.edf;anna;;0;2;no label\r\n{corrected}.edf;anna;sad;0;2\r\n"
                + $"{shared}.edf;anna;calm;0;1\r\n{shared}.edf;ingeborg;calm;1;2\r\ngone.edf;ingeborg;calm;0;2\r\n",
            Encoding.Unicode
        );
        _folder.Write("study/participants.csv", "Subject;Age\ningeborg;31\nanna;29\n");

        var files = Download("anna", isBids ? Bids : null);

        Assert.All(files, file => Assert.DoesNotContain("ingeborg", file.Key + file.Value));
        Assert.Equal(2, files.Keys.Count(path => path.EndsWith(".edf")));
        Assert.Contains($"{shared}.edf was left out", files[isBids ? "README" : "README.txt"]);
        if (!isBids)
        {
            Assert.Equal("Subject,Age\nanna,29\n", files["participants.csv"]);
            Assert.Equal(
                ["mine", "no label", ""],
                files["trials.csv"].Split('\n')[1..^1].Select(row => row.Split(',')[5])
            );
        }
    }

    [Fact]
    public void RowsFromBeforeAndAfterTheClockWasSetGetTheirRightTimes()
    {
        var wrong = Noon.AddDays(-40);
        var name = Record("anna", clockAt: second => (second < 2 ? wrong : Noon).AddSeconds(second));
        Assert.Contains("\tn/a\tunsynchronised", Download("anna", Bids)["sub-anna/sub-anna_scans.tsv"]);
        Assert.Equal(1, _study.Times.Redate("boot", TimeSpan.FromSeconds(60), Noon.AddSeconds(60), TimeSource.Phone));

        var raw = Download(subject: null, bids: null);

        Assert.Contains("Startdate 21-DEC-2026 X X EdgeEmo time=phone ", raw[$"{name}.edf"]);
        Assert.Contains("21.12.2612.00.00", raw[$"{name}.edf"]);
        Assert.Equal(
            ["2026-12-21T12:00:01.000Z", "2026-12-21T12:00:02.000Z", "2026-12-21T12:00:03.000Z"],
            raw[$"{name}.states.csv"].Split('\n')[1..^1].Select(row => row.Split(',')[2])
        );
        Assert.Contains(",2026-12-21T12:00:01Z,", raw["trials.csv"]);
        Assert.Contains($"{name}.edf,anna,2026-12-21T12:00:00.000Z,phone,3\n", raw["recordings.csv"]);

        // The unpacked archive is a study folder again.
        ZipFile.ExtractToDirectory(new MemoryStream(Zip(subject: null, bids: null)), _folder.File("copy"));
        Export(subject: null, "bids", from: "copy");
        var scans = File.ReadAllText(_folder.File("bids/sub-anna/sub-anna_scans.tsv"));
        Assert.EndsWith($"\t{name}.edf\t2026-12-21T12:00:00.000Z\tphone\n", scans);
        Assert.Equal(scans, Download("anna", Bids)["sub-anna/sub-anna_scans.tsv"]);
    }

    [Fact]
    public void ARecordingOfTheFirstReleaseIsCopiedByteForByteWithAnUnknownTime()
    {
        var name = TinyRecording.Write(_study, seconds: 2);

        var raw = Download(subject: null, bids: null);

        Assert.All([$"{name}.edf", $"{name}.states.csv"], file =>
            Assert.Equal(File.ReadAllText(_folder.File($"study/{file}")), raw[file])
        );
        Assert.EndsWith("\tn/a\tunknown\n", Download("P01", Bids)["sub-P01/sub-P01_scans.tsv"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WhatIsDeletedMeanwhileIsWholeOrAbsentAndNothingNewJoins(bool isBids)
    {
        string[] names = [Record("anna", seconds: 600), Record("bert"), Record("carl")];
        using var output = new WatchedStream(() =>
        {
            _study.Delete(names[..2]);
            Record("dora");
        });

        new StudyArchive(_study, subject: null, isBids ? Bids : null).WriteTo(output, Noon);

        ZipFile.ExtractToDirectory(new MemoryStream(output.ToArray()), _folder.File("out"));
        var recordings = Directory.GetFiles(_folder.File("out"), "*.edf", SearchOption.AllDirectories).Order();
        Assert.Equal([600 * RateHz, 3 * RateHz], recordings.Select(path => Recordings.Reading.Whole.Read(path).Length));
        var files = Unpack(output.ToArray());
        Assert.Contains($"{names[1]}.edf was deleted", files[isBids ? "README" : "README.txt"]);
        Assert.All(files, file => Assert.DoesNotMatch("bert|dora", file.Key + file.Value));
    }

    [Fact]
    public void AFailureLeavesNoZipThatOpens()
    {
        var name = Record("anna", seconds: 600);
        using var output = new WatchedStream(() => File.WriteAllBytes(_folder.File($"study/{name}.edf"), []));

        Assert.ThrowsAny<IOException>(() => new StudyArchive(_study, subject: null, bids: null).WriteTo(output, Noon));

        Assert.Throws<InvalidDataException>(() => Unpack(output.ToArray()));
    }

    [Fact]
    public void DamageIsRescuedOnlyByTheWholeRawStudyAndLinksAreNeverFollowed()
    {
        var (sound, damaged) = (Record("anna"), Record("anna"));
        _folder.Write($"study/{damaged}.edf", new string('?', 300));
        File.Delete(_folder.File($"study/{sound}.states.csv"));
        foreach (var link in new[] { $"{sound}.states.csv", "participants.csv", "000009_20260101T000000Z.edf" })
        {
            File.CreateSymbolicLink(_folder.File($"study/{link}"), _folder.Write("private", "subject\nsecret\n"));
        }

        var bids = Download(subject: null, Bids);
        Assert.Contains($"{damaged}.edf is damaged", bids["README"]);
        File.WriteAllText(TrialsPath, "no table");
        var raw = Download(subject: null, bids: null);
        Assert.Equal((300, "no table"), (raw[$"{damaged}.edf"].Length, raw["trials.csv"]));
        Assert.All(raw.Values.Concat(bids.Values), text => Assert.DoesNotContain("secret", text));
        Assert.Contains("is not a trial table", Refusal("anna"));
    }

    private static Dictionary<string, string> Unpack(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
    }

    private byte[] Zip(string? subject, BidsOptions? bids)
    {
        using var output = new WatchedStream(() => { });
        new StudyArchive(_study, subject, bids).WriteTo(output, Noon);
        return output.ToArray();
    }

    private Dictionary<string, string> Download(string? subject, BidsOptions? bids) => Unpack(Zip(subject, bids));

    private string Refusal(string subject) =>
        Assert.Throws<InputException>(() => new StudyArchive(_study, subject, bids: null)).Message;

    /// <summary>Gives its warnings.</summary>
    private string Export(string? subject, string to, string from = "study")
    {
        var warnings = new List<string>();
        BidsExport.Write(
            _folder.File(from),
            _folder.File(to),
            Bids,
            subject,
            path => RecordingFile.Open(path),
            warnings.Add
        );
        return string.Join('\n', warnings);
    }

    /// <summary>Noise with a trial and a question, by a clock that nothing has set. Gives its name.</summary>
    private string Record(
        string subject,
        int seconds = 3,
        string? profile = null,
        Func<int, DateTimeOffset>? clockAt = null
    )
    {
        clockAt ??= second => Noon.AddSeconds(second);
        var format = new StreamFormat(new Montage(["O1", "O2"]), RateHz) { CountsPerMicrovolt = 1 };
        var time = new RecordingTime(clockAt(0), TimeSource.Unsynchronised, clockAt(0), "boot", TimeSpan.Zero);
        var random = new Random(1);
        using var recording = new StudyRecording(_study, format, [], fromT: 0, time, subject);
        recording.NoteEngine(0, model: null, profile ?? subject, isCalibrating: false, new(), [1]);
        for (var second = 1; second <= seconds; second++)
        {
            for (var sample = 0; sample < RateHz; sample++)
            {
                recording.Sample([random.Next(30_000), random.Next(30_000)]);
            }

            var state = new EmotionState
            {
                T = second,
                Labels = [],
                Method = "m",
            };
            recording.AddState(state, clockAt(second), profile ?? subject);
        }

        recording.Finish();
        _study.Trials.Put(new StudyTrial(recording.FileName, subject, 1, 0, 1, "calm", null, "label", clockAt(1)));
        StudyQuestions.Write(_study, recording.Name, [new StudyQuestion(1, subject, 0, 2, QuestionOutcome.Missed)]);
        return recording.Name;
    }

    /// <summary>Like a connection, it cannot seek. Its first bytes set something off.</summary>
    private sealed class WatchedStream(Action onFirstWrite) : MemoryStream
    {
        public override bool CanSeek => false;

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (Length == 0)
            {
                onFirstWrite();
            }

            base.Write(buffer, offset, count);
        }
    }
}
