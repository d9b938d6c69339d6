using System.Text.Json.Nodes;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Bids;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Tests.Recordings;

/// <summary>The manual's <c>epochs.py</c> and its claims about gaps, with the real MNE.</summary>
public sealed class EpochsScriptTests : IDisposable
{
    private const int RateHz = 128;

    // One process for all, as MNE takes seconds to load.
    private const string Use = """
        import json, runpy, sys
        import mne
        script, folder, out = sys.argv[1:]
        sys.argv = [script, folder, out]
        load = runpy.run_path(script, run_name="__main__")["load"]

        def rows(epochs, *columns):
            table = epochs.metadata.assign(first=(epochs.get_data()[:, 0, 0] * 1e6).round())
            return [" ".join(f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in row)
                    for row in table[list(columns)].values]

        raw = mne.io.read_raw_edf(f"{folder}/sub-007/eeg/sub-007_task-t_run-01_eeg.edf", preload=True)
        plain = mne.Epochs(raw, [[0, 0, 1], [512, 0, 1], [1024, 0, 1]], tmin=0, tmax=3.9, baseline=None, preload=True)
        print(json.dumps({
            "plain": [",".join(reasons) for reasons in plain.drop_log],
            "saved": rows(mne.read_epochs(out), "subject", "label", "valence", "start_s", "first"),
            "kept": rows(load(folder, seconds=4, keep_gaps=True, subject="007"), "label", "lost_s"),
            "questions": rows(load(folder, seconds=4, kind="question"), "subject", "outcome", "delay", "arousal"),
        }))
        """;

    private static readonly string Script = Path.Combine(Prerequisite.RepositoryRoot, "docs/examples/epochs.py");

    private readonly TempFolder _study = new();
    private readonly TempFolder _out = new();

    public void Dispose()
    {
        _study.Dispose();
        _out.Dispose();
    }

    [Fact]
    public async Task EveryEpochHasItsOwnEegAndMetadataAndAGapCostsOnlyTheOneThatItTouches()
    {
        var python = Prerequisite.Python("mne", "pandas");

        // Names that pandas would take for a number and for no value.
        Record("000001", "007", offsetMicrovolts: 100);
        Record("000002", "NA", offsetMicrovolts: 200);
        _study.Write(
            "trials.csv",
            "file,subject,start_s,end_s,label,valence,arousal\n"
                + "000001.edf,007,0,4,calm,,\n000001.edf,007,4,8,sad,,\n000002.edf,NA,8,12,,7,3\n"
        );
        _study.Write(
            "000002.questions.csv",
            "id,start_s,asked_s,outcome,delay_s,valence,arousal\n1,0,4,missed,,,\n2,8,12,answered,6.5,7,3\n"
        );
        BidsExport.Write(_study.Path, _out.File("bids"), new("t", 50), path => RecordingFile.Open(path), _ => { });

        var result = await ProcessResult.RunAsync(python, "-c", Use, Script, _out.File("bids"), _out.File("a-epo.fif"));

        var found = JsonNode.Parse(result.Succeeded().TrimEnd().Split('\n')[^1])!;
        Assert.Equal(["badminton", "BAD_gap", ""], found["plain"]!.Texts);
        Assert.Equal(
            ["007 calm nan 0 100", "007 calm nan 2 102", "007 sad nan 6 106", "NA rated 7 8 208", "NA rated 7 10 210"],
            found["saved"]!.Texts
        );
        Assert.Contains("Dropped 1 of 6 epochs", result.Error);
        Assert.Equal(["calm 0", "sad 0.125"], found["kept"]!.Texts);
        Assert.Equal(["NA missed nan nan", "NA answered 6.5 3"], found["questions"]!.Texts);
    }

    /// <summary>12 s that rise by 1 µV a second, with a marker at 1 s and a gap of 0.125 s at 5 s.</summary>
    private void Record(string name, string subject, int offsetMicrovolts)
    {
        var rows = Enumerable
            .Range(0, 12 * RateHz)
            .Where(sample => sample is < 5 * RateHz or >= (5 * RateHz) + 16)
            .Select(sample => (Seconds: (double)sample / RateHz, Marker: sample == RateHz ? "badminton" : ""))
            .Select(row => $"{row.Seconds},{offsetMicrovolts + row.Seconds},{-row.Seconds},{row.Marker}\n");
        var table = _out.Write($"{name}.csv", $"time,O1,O2,marker\n{string.Concat(rows)}");
        EdfExport.Write(() => RecordingFile.Open(table), _study.File($"{name}.edf"), subject: subject);
    }
}
