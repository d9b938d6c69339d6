using System.Text;
using EdgeEmo.Storage.Copies;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Tests.Studies;

namespace EdgeEmo.Storage.Tests.Copies;

public sealed class StudyCopyTests : IDisposable
{
    private const string Trials = StudyTrials.FileName;

    private readonly TempFolder _folder = new();
    private readonly StudyFolder _study;
    private readonly FaultyPlace _place = new();

    public StudyCopyTests() => _study = new StudyFolder(_folder.Path, Disk.Instance);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ClosedRecordingsGoOnceAndTheOpenOneWaitsWithItsRows()
    {
        var first = Record("calm");
        _folder.Write("notes.txt", "not the study's");
        using (var open = TinyRecording.Start(_study))
        {
            Assert.True(Copy().IsOneOpen);
            open.AddSecond();
            open.Sync();
            Label(open.Name, "sad");
            var copy = Copy();
            Assert.Equal((1, 0, true), (copy.ClosedCount, copy.NewCount, copy.IsOneOpen));
            Assert.Equal([$"{first}.edf calm"], Rows(_place));
            Assert.DoesNotContain(_place.Files.Keys, name => name.StartsWith(open.Name, StringComparison.Ordinal));
            open.Finish();
        }

        Assert.Equal(1, Copy().NewCount);
        File.Delete(_folder.File("notes.txt"));
        AssertHoldsTheStudy(_place);
        _place.Written.Clear();
        Assert.Equal(0, Copy().NewCount);
        Assert.Empty(_place.Written);
    }

    [Fact]
    public void ASideFileThatChangesGoesAgainThoughItsSizeIsTheSame()
    {
        var side = $"{Record("calm")}.remarks.txt";
        File.SetLastWriteTimeUtc(_folder.Write(side, "before"), DateTime.UnixEpoch);
        Copy();
        _folder.Write(side, "after!");
        _place.Written.Clear();
        Copy();
        AssertHoldsTheStudy(_place);
        Assert.Equal([$"{side}.~new", "checked.txt.~new"], _place.Written);
    }

    [Fact]
    public void WhatIsDeletedOnTheDeviceStaysInTheCopyWithItsRows()
    {
        var (first, second) = (Record("calm"), Record("sad"));
        _folder.Write("participants.csv", "subject,consent_time\nP01,Monday\nP02,\n");
        Copy();
        var eeg = _place.Files[$"{first}.edf"];

        _study.Delete([first]);
        Label(second, "happy");
        var third = Record("bored");
        _folder.Write("participants.csv", "subject,consent_time,age\nP02,Tuesday,-1\n");
        Copy();
        Assert.Equal(eeg, _place.Files[$"{first}.edf"]);
        Assert.Equal([$"{first}.edf calm", $"{second}.edf happy", $"{third}.edf bored"], Rows(_place));
        Assert.Equal("subject,consent_time,age\nP01,Monday,\nP02,Tuesday,-1\n", Text(_place, "participants.csv"));

        var before = _place.Files.ToDictionary();
        _study.DeleteAll();
        Copy();
        Assert.Equal(before, _place.Files);
    }

    [Fact]
    public void ARecordingThatIsDeletedOnItsWayIsNotHandedOver()
    {
        var (first, second) = (Record("calm"), Record("sad"));
        _place.AfterWrite = name =>
        {
            if (name == $"{first}.edf.~new")
            {
                _study.Delete([first]);
            }
        };
        Assert.Empty(Copy().Problems);
        AssertHoldsTheStudy(_place);
        Assert.Equal([$"{second}.edf sad"], Rows(_place));
    }

    [Fact]
    public void CutOffAtAnyStepItLosesNothingAndTheNextCopyFinishes()
    {
        var gone = Record("calm");
        var side = $"{Record("sad")}.remarks.txt";
        _folder.Write(side, "first");
        Copy();
        _study.Delete([gone]);
        _folder.Write(side, "second");
        var latest = Record("happy");
        var whole = new FaultyPlace { Files = _place.Files.ToDictionary() };
        Copy(whole);
        var calls = int.MaxValue - whole.CallsLeft;
        Assert.True(calls > 20);
        Assert.Contains($"{gone}.edf calm", Rows(whole));

        for (var cut = 0; cut < calls; cut++)
        {
            var place = new FaultyPlace { Files = _place.Files.ToDictionary(), CallsLeft = cut };
            Assert.Throws<IOException>(() => Copy(place));
            if (place.Files.TryGetValue($"{latest}.edf", out var eeg))
            {
                Assert.Equal(whole.Files[$"{latest}.edf"], eeg);
                Assert.Contains($"{latest}.edf happy", Rows(place));
            }

            place.CallsLeft = int.MaxValue;
            Copy(place);
            Assert.Equal(whole.Files, place.Files);
        }
    }

    [Fact]
    public void ATableThatARenamingLeftEmptyGivesWayToTheOneBefore()
    {
        var gone = Record("calm");
        Copy();
        _study.DeleteAll();
        _place.Files[$"{Trials}.~old"] = _place.Files[Trials];
        _place.Files[Trials] = [];
        Copy();
        Assert.Equal([$"{gone}.edf calm"], Rows(_place));
    }

    [Fact]
    public void AFullPlaceKeepsWhatFitsAndSaysWhatItLacks()
    {
        var first = Record("calm");
        var second = Record("sad", seconds: 100);
        var sizes = _study.List().Select(recording => recording.Bytes).ToList();
        _place.CapacityBytes = sizes[1];
        var copy = new StudyCopy(_study, _place);
        Assert.Throws<IOException>(copy.Run);
        Assert.Equal((1, sizes[1]), (copy.MissingCount, copy.MissingBytes));
        Assert.Equal([$"{first}.edf calm"], Rows(_place));
        Assert.DoesNotContain(_place.Files.Keys, name => name.StartsWith(second, StringComparison.Ordinal));

        _place.CapacityBytes = long.MaxValue;
        Assert.Equal(1, Copy().NewCount);
        AssertHoldsTheStudy(_place);
    }

    [Fact]
    public void AFileThatReadsBackWrongNeverGetsItsName()
    {
        Record("calm");
        _place.FlipsABit = true;
        Assert.Contains("did not read back", Assert.Throws<IOException>(() => Copy()).Message);
        Assert.Empty(_place.Files);
    }

    [Fact]
    public void WhatTheCopyHasLostGoesAgainAndALostLedgerCostsNoWriting()
    {
        var name = Record("calm");
        Copy();
        _place.Files[$"{name}.edf"] = [1, 2, 3];
        _place.Files["checked.txt"] = [0xff, 0];
        _place.Written.Clear();
        Copy();
        AssertHoldsTheStudy(_place);
        Assert.Equal([$"{name}.edf.~new", "checked.txt.~new"], _place.Written);
    }

    [Fact]
    public void ATableThatASpreadsheetHasSavedKeepsItsRows()
    {
        const string Saved = "File;Label;Start (s);Note\r\n000009_20260101T000000Z.edf;müde;3;'=1+1\r\n";
        _place.Files[Trials] = [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Saved)];
        var name = Record("calm");
        Copy();
        Assert.Equal(["000009_20260101T000000Z.edf müde", $"{name}.edf calm"], Rows(_place));
        Assert.Contains(",3,,müde,", Text(_place, Trials));
        Assert.Contains(",'=1+1\n", Text(_place, Trials));
    }

    [Fact]
    public void ATableThatIsNoneIsLeftAloneAndTheRecordingsGoAnyway()
    {
        _place.Files[Trials] = "my shopping list"u8.ToArray();
        var name = Record("calm");
        Assert.StartsWith("The copy's trials.csv is not a table", Assert.Single(Copy().Problems));
        Assert.Equal("my shopping list", Text(_place, Trials));
        Assert.Contains($"{name}.edf", _place.Files);

        // An empty one has nothing to lose.
        _place.Files[Trials] = [];
        Assert.Empty(Copy().Problems);
        AssertHoldsTheStudy(_place);
    }

    [Fact]
    public void NoLinkIsFollowedOutOfTheStudy()
    {
        using var outside = new TempFolder();
        var name = TinyRecording.Write(_study, seconds: 2);
        var secret = outside.Write("secret", "file,label\nsecret.edf,secret\n");
        File.CreateSymbolicLink(_folder.File($"{name}.remarks.txt"), secret);
        File.CreateSymbolicLink(_folder.File(Trials), secret);
        Assert.Equal(1, Copy().NewCount);
        Assert.DoesNotContain(_place.Files.Keys, file => Text(_place, file).Contains("secret"));
    }

    private static string Text(FaultyPlace place, string name) => Encoding.UTF8.GetString(place.Files[name]);

    private static List<string> Rows(FaultyPlace place)
    {
        var rows = Text(place, Trials).TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var label = Array.IndexOf(rows[0], "label");
        return [.. rows.Skip(1).Select(row => $"{row[0]} {row[label]}")];
    }

    private StudyCopy Copy(FaultyPlace? place = null)
    {
        var copy = new StudyCopy(_study, place ?? _place);
        copy.Run();
        return copy;
    }

    private string Record(string label, int seconds = 2)
    {
        var name = TinyRecording.Write(_study, seconds);
        Label(name, label);
        return name;
    }

    private void Label(string name, string label) =>
        _study.Trials.Put(new StudyTrial($"{name}.edf", "P01", null, 0, 1, label, null, "label", TinyRecording.Noon));

    private void AssertHoldsTheStudy(FaultyPlace place)
    {
        var originals = Directory
            .GetFiles(_folder.Path)
            .Where(path => Path.GetFileName(path)[0] != '.')
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllBytes);
        Assert.Equal(originals, place.Files.Where(file => file.Key != "checked.txt").ToDictionary());
    }
}
