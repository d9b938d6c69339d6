using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary><c>record</c>, <c>mark</c>, <c>answer</c> and <c>recordings</c>: checked here, carried out on the recorder's thread.</summary>
internal sealed class RecordingActions(
    RecorderThread thread,
    Recorder recorder,
    RecordingChain chain,
    ExperienceSampler sampler,
    StudyFolder study,
    SampleIntake intake
) : IActionProvider
{
    private const int ListedRecordings = 200;

    public IEnumerable<RemoteAction> Actions =>
        [
            new("record", ["on", "subject"], RecordAsync),
            new("mark", ["text"], MarkAsync),
            new("answer", ["id", "label", "valence", "arousal", "skip"], AnswerAsync),
            new("recordings", ["delete", "delete_all"], RecordingsAsync),
        ];

    private async Task<JsonObject> RecordAsync(Request request)
    {
        var (isOn, subject) = (request.Flag("on") ?? true, request.Name("subject"));
        return (await thread.AskAsync(() => recorder.Switch(isOn, subject))).ToJson();
    }

    private Task<JsonObject> MarkAsync(Request request)
    {
        // Counted at the source's end of the ring: the engine is up to a second behind it.
        var mark = new WaitingMark(intake.Ring.Written, StudyRecording.CheckMarker(request.Text("text") ?? "mark"));
        return AskAsync(() => new JsonObject { ["text"] = mark.Text, ["file"] = recorder.Mark(mark) });
    }

    private Task<JsonObject> AnswerAsync(Request request)
    {
        var (id, rating) = (request.Integer("id", 1, int.MaxValue), CalibrationActions.RatingOf(request));
        var label = request.Text("label") is { } text ? Names.CheckLabel(text) : null;
        return (label is null && rating is null) == (request.Flag("skip") ?? false)
            ? AskAsync(() => sampler.Answer(id, label, rating))
            : throw new InputException(
                "Answer with valence and arousal from 1 to 9, a label, or both; or with {\"skip\":true} alone."
            );
    }

    private Task<JsonObject> RecordingsAsync(Request request)
    {
        var (name, deletesAll) = (request.Text("delete")?.Trim(), request.Flag("delete_all") ?? false);
        if (name is not null && deletesAll)
        {
            throw new InputException("Give only one of delete and delete_all.");
        }

        name =
            name?.EndsWith(StudyFolder.EegExtension, StringComparison.Ordinal) == true
                ? name[..^StudyFolder.EegExtension.Length]
                : name;
        return AskAsync(() =>
        {
            List<string> doomed =
                deletesAll ? [.. study.List().Select(recording => recording.Name)]
                : name is null ? []
                : [name];
            if (chain.Name is { } open && doomed.Contains(open))
            {
                throw new InputException($"{open} is still being recorded. Stop the recording first.");
            }

            study.Delete(doomed);
            return Describe(study.List());
        });
    }

    private JsonObject Describe(IReadOnlyList<StoredRecording> recordings) =>
        new()
        {
            ["recordings"] = new JsonArray([
                .. recordings
                    .Reverse()
                    .Take(ListedRecordings)
                    .Select(recording => new JsonObject
                    {
                        ["name"] = recording.Name,
                        ["seconds"] = Math.Round(recording.Seconds),
                        ["bytes"] = recording.Bytes,
                        ["open"] = recording.Name == chain.Name,
                        ["files"] = Json.Array(recording.Files),
                    }),
            ]),
            ["count"] = recordings.Count,
            ["bytes"] = recordings.Sum(recording => recording.Bytes),
            ["free_bytes"] = study.FreeBytes(),
            ["trials"] = study.Trials.Exists ? StudyTrials.FileName : null,
        };

    private Task<JsonObject> AskAsync(Func<JsonObject> work) => thread.AskAsync(() => Task.FromResult(work()));
}
