using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>The actions of a study. They are checked here, and carried out on the recorder's thread.</summary>
internal sealed class RecordingActions(
    RecorderThread thread,
    Recorder recorder,
    RecordingChain chain,
    ExperienceSampler sampler,
    StudyFolder study,
    RecordingDates dates,
    WearerService wearers,
    SampleIntake intake,
    IEnumerable<IMarkListener> listeners
) : IActionProvider
{
    private const int ListedRecordings = 200;

    public IEnumerable<ActionHandler> Handlers =>
        [
            ActionHandler.For(Actions.Record, RecordAsync),
            ActionHandler.For(Actions.Mark, MarkAsync),
            ActionHandler.For(Actions.Answer, AnswerAsync),
            ActionHandler.For(Actions.Recordings, RecordingsAsync),
        ];

    private static string WithoutExtension(string name) =>
        name.EndsWith(StudyFolder.EegExtension, StringComparison.Ordinal)
            ? name[..^StudyFolder.EegExtension.Length]
            : name;

    private async Task<RecordingMessage> RecordAsync(RecordRequest request)
    {
        var changed = request.Subject is { } subject ? wearers.SetSubjectAsync(subject) : Task.CompletedTask;
        try
        {
            var status = await thread.AskAsync(() => recorder.Switch(request.On ?? true));
            await changed;
            return status.ToMessage();
        }
        catch (InputException refusal) when (request.Subject is not null)
        {
            // Going back to the subject before would put this person under that name once the disk works again.
            throw new InputException($"{refusal.Message} The subject is now '{request.Subject}'.", refusal);
        }
    }

    private Task<MarkReply> MarkAsync(MarkRequest request)
    {
        var mark = new WaitingMark(
            intake.MomentOf(atSeconds: null),
            StudyRecording.CheckMarker(request.Text ?? "mark")
        );
        var isHeard = listeners.Aggregate(false, (heard, listener) => listener.Hear(mark.Text) || heard);

        // A marker that another program records is not refused for want of a recording here.
        return AskAsync(() => new MarkReply(mark.Text, isHeard && !recorder.CanMark ? null : recorder.Mark(mark)));
    }

    private Task<AnswerReply> AnswerAsync(AnswerRequest request)
    {
        var rating = request.ToRating();
        var hasAnswer = request.Label is not null || rating is not null;
        var skips = request.Skip ?? false;
        if (hasAnswer == skips)
        {
            throw new InputException(
                "Answer with valence and arousal from 1 to 9, a label, or both; or with {\"skip\":true} alone."
            );
        }

        return AskAsync(() => sampler.Answer(request, rating));
    }

    private async Task<RecordingsReply> RecordingsAsync(RecordingsRequest request)
    {
        if (request is { Delete: not null, DeleteAll: true })
        {
            throw new InputException("Give only one of delete and delete_all.");
        }

        var reply = await AskAsync(() =>
        {
            Delete(request);
            dates.RetryIfOwed();
            return Describe(study.List());
        });
        return await Task.Run(() => WithSubjects(reply));
    }

    /// <summary>Off the recorder's thread. A damaged table leaves the subjects that the headers give.</summary>
    private RecordingsReply WithSubjects(RecordingsReply reply)
    {
        var roster = new StudyRoster(study, wearers.Current.Subject, warn: _ => { });
        var named = reply.Recordings.Select(listed => listed with { Subject = roster.SubjectOf(listed.Name) });
        return reply with { Recordings = [.. named] };
    }

    private void Delete(RecordingsRequest request)
    {
        var name = request.Delete is null ? null : WithoutExtension(request.Delete);
        var deletesAll = request.DeleteAll ?? false;
        if (chain.Name is { } open && (deletesAll || name == open))
        {
            throw new InputException($"{open} is still being recorded. Stop the recording first.");
        }

        if (deletesAll)
        {
            study.DeleteAll();
        }
        else if (name is not null)
        {
            study.Delete([name]);
        }
    }

    private RecordingsReply Describe(IReadOnlyList<StoredRecording> recordings) =>
        new(
            [.. recordings.Reverse().Take(ListedRecordings).Select(Describe)],
            recordings.Count,
            Bytes: recordings.Sum(recording => recording.Bytes),
            study.FreeBytes(),
            Trials: study.Trials.Exists ? StudyTrials.FileName : null
        );

    private ListedRecording Describe(StoredRecording recording)
    {
        var time = study.Times.Of(recording.Name);
        return new(
            recording.Name,
            (long)Math.Round(recording.Seconds),
            recording.Bytes,
            Open: recording.Name == chain.Name,
            recording.Files,
            RecordingTime.TextOf(time.Start),
            time.Source
        );
    }

    private Task<TReply> AskAsync<TReply>(Func<TReply> work) => thread.AskAsync(() => Task.FromResult(work()));
}
