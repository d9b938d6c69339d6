using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>
/// Holds the stored profiles to what a step's requests allow: no trial is lost, what is removed can be had again, and
/// each profile has only its own wearer's EEG.
/// </summary>
internal sealed class ProfileRules(string folder, StampedHeadset headset)
{
    private Dictionary<string, Expectation> _profiles = [];
    private bool _mayRate;

    public int TrialsChecked { get; private set; }

    /// <summary>Every label that a profile has had.</summary>
    public HashSet<string?> Labels { get; } = [];

    /// <summary>For a request that was not refused at once.</summary>
    public void Follow(Ask ask, Wearer before, Wearer after, Task<Response> reply)
    {
        if (ask["rename"] is { } newName && _profiles.Remove(ask["name"] ?? before.Name!, out var renamed))
        {
            _profiles[newName] = renamed;
        }
        else if (ask["delete"] is { } deleted)
        {
            _profiles[deleted] = new Expectation { MayChange = true };
        }
        else if (ask.Action == "label")
        {
            Changing(after.Profile!).LabelReplies.Add(reply);
        }
        else if (ask.Action == "train")
        {
            Changing(after.Profile!);
        }
        else if (ask.Action is "trials" or "profile" && (ask["drop"] ?? ask["drop_label"] ?? ask["rollback"]) != null)
        {
            Changing(after.Profile!).IsUndone = true;
        }
        else if (ask.Action == "cancel")
        {
            _profiles.Values.ToList().ForEach(profile => profile.GuidedTrials = 0);
        }

        _mayRate |= ask.Action == "rate";
        NoteWearer(after);
    }

    public void NoteWearer(Wearer wearer)
    {
        if (wearer.Name is { } name)
        {
            Of(name).IsWearersOwn = true;
        }
    }

    public void NoteJob(string profile) => Changing(profile);

    /// <summary>The wearer has sat through a calibration to its end.</summary>
    public void NoteCalibrated(string profile, int trials, bool replaces)
    {
        Changing(profile).GuidedTrials = trials;
        Of(profile).IsReplaced |= replaces;
    }

    /// <param name="firstVisit">The visit in which the step began.</param>
    public async Task CheckAsync(DaemonStatus status, int firstVisit)
    {
        var names = new ProfileStore(folder, Assert.Fail).Names();
        var next = new Dictionary<string, Expectation>();
        foreach (var name in names.Union(_profiles.Keys).ToList())
        {
            var expected = Of(name);
            var path = Path.Combine(folder, $"{name}.profile");
            var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
            var hasChanged = !bytes.AsSpan().SequenceEqual(expected.Bytes);
            Assert.False(hasChanged && !expected.MayChange && !_mayRate, $"Nothing should have changed '{name}'.");
            var trials = hasChanged ? TrialsIn(path) : expected.Trials;
            await CheckNothingIsLostAsync(name, expected, trials);
            CheckRatings(name, expected, trials);
            CheckNewTrials(name, expected, trials, firstVisit);
            next[name] = new Expectation { Bytes = bytes, Trials = trials };
        }

        (_profiles, _mayRate) = (next, false);
        Assert.Equal(names, status.Profiles);
        Assert.Equal(Of(status.Profile).Trials.Count, status.Summary?.TrialCount ?? 0);
        Assert.All(HistoryOf("*", "*"), path => Assert.Contains(Path.GetFileName(path).Split('.')[0], names));
    }

    private static IReadOnlyList<Trial> TrialsIn(string path) => File.Exists(path) ? ProfileFile.Read(path).Trials : [];

    private async Task CheckNothingIsLostAsync(string name, Expectation expected, IReadOnlyList<Trial> trials)
    {
        var replies = await Task.WhenAll(expected.LabelReplies);
        var labelled = replies.Where(reply => reply.Data is not null).Select(reply => JsonNode.Parse($"{reply.Data}")!);
        var owed = expected.Trials.Select(TrialId.Of).Union(labelled.Select(reply => (int)reply["id"]!)).ToList();
        var held = trials.Select(TrialId.Of).ToList();
        if (owed.Except(held).ToList() is { Count: > 0 } missing)
        {
            Assert.True(expected.IsUndone || expected.IsReplaced, $"'{name}' has lost {missing.Count} trials.");
            Assert.False(missing.Except(Recoverable(name)).Any(), $"Trials of '{name}' cannot be had again.");
        }

        var isCalibrationKept = expected.IsUndone || held.Except(owed).Count() >= expected.GuidedTrials;
        Assert.True(isCalibrationKept, $"'{name}' lacks trials of its calibration.");
    }

    private void CheckRatings(string name, Expectation expected, IReadOnlyList<Trial> trials)
    {
        // Two labels in one second give two trials with one id.
        var ratings = trials.ToLookup(TrialId.Of, trial => trial.Rating);
        foreach (var old in expected.Trials.SkipLast(_mayRate ? 1 : 0))
        {
            var id = TrialId.Of(old);
            var isKept = expected.IsUndone || !ratings.Contains(id) || ratings[id].Contains(old.Rating);
            Assert.True(isKept, $"An old rating in '{name}' has changed.");
        }
    }

    private void CheckNewTrials(string name, Expectation expected, IReadOnlyList<Trial> trials, int firstVisit)
    {
        foreach (var trial in trials.ExceptBy(expected.Trials.Select(TrialId.Of), TrialId.Of))
        {
            foreach (var stamp in headset.StampsIn(trial.Eeg.Microvolts))
            {
                Assert.False(stamp.IsPaused, $"'{name}' holds {stamp} of a pause.");
                Assert.True(stamp.Owners.Contains(name), $"'{name}' holds {stamp}.");
                var isOfThisVisit = stamp.Visit >= firstVisit || expected.IsWearersOwn || expected.IsUndone;
                Assert.True(isOfThisVisit, $"The shared profile '{name}' took {stamp} from the person before.");
            }

            Labels.Add(trial.Label);
            TrialsChecked++;
        }
    }

    /// <summary>The trials that a user can get back: by rollbacks, here on a copy, or from an undone version.</summary>
    private HashSet<int> Recoverable(string name)
    {
        using var copy = new TempFolder();
        var file = $"{name}.profile";
        Directory.CreateDirectory(copy.File("history"));
        foreach (var path in HistoryOf(name, "*").Append(Path.Combine(folder, file)))
        {
            File.Copy(path, copy.File(Path.GetRelativePath(folder, path)));
        }

        List<Trial> trials = [.. HistoryOf(name, "undone").SelectMany(TrialsIn)];
        var store = new ProfileStore(copy.Path, Assert.Fail);
        try
        {
            while (true)
            {
                store.Rollback(name);
                trials.AddRange(TrialsIn(copy.File(file)));
            }
        }
        catch (InputException end) when (end.Message.Contains("no earlier version"))
        {
            return [.. trials.Select(TrialId.Of)];
        }
    }

    private string[] HistoryOf(string name, string kind)
    {
        var history = Path.Combine(folder, "history");
        return Directory.Exists(history) ? Directory.GetFiles(history, $"{name}.*.{kind}") : [];
    }

    private Expectation Of(string name) => _profiles.GetValueOrDefault(name) ?? (_profiles[name] = new Expectation());

    private Expectation Changing(string name)
    {
        Of(name).MayChange = true;
        return Of(name);
    }

    /// <summary>A profile as the last step left it, and what this step may do to it.</summary>
    private sealed class Expectation
    {
        public byte[] Bytes { get; init; } = [];

        public IReadOnlyList<Trial> Trials { get; init; } = [];

        public List<Task<Response>> LabelReplies { get; } = [];

        public int GuidedTrials { get; set; }

        public bool MayChange { get; set; }

        /// <summary>By a drop or a rollback.</summary>
        public bool IsUndone { get; set; }

        public bool IsReplaced { get; set; }

        /// <summary>Somebody of its name has worn the headset in this step.</summary>
        public bool IsWearersOwn { get; set; }
    }
}
