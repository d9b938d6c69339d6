using System.Threading.Channels;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.Recording;

/// <summary>
/// The one thread that touches the study's files. Work from other threads runs on it in its place among the seconds of
/// EEG.
/// </summary>
internal sealed class RecorderThread(
    RecordingTap tap,
    SampleIntake intake,
    Recorder recorder,
    TrialLog trials,
    CalibrationEvents calibration,
    StatusFeed status,
    HealthTracker health
) : ThreadService("recorder"), IEndsWithWearer
{
    private const int MaxWaitingJobs = 256;

    private readonly Channel<Job> _jobs = Channel.CreateBounded<Job>(MaxWaitingJobs);
    private readonly HealthTracker.Counter _drops = health.DropCounter("recording");

    /// <summary>For a request, which gets the result or the refusal.</summary>
    public Task<T> AskAsync<T>(Func<Task<T>> work)
    {
        var reply = new TaskCompletionSource<Task<T>>(TaskCreationOptions.RunContinuationsAsynchronously);
        var isQueued = Post(() =>
        {
            try
            {
                reply.SetResult(work());
            }
            catch (Exception refusal) when (Recorder.IsFailure(refusal))
            {
                reply.SetException(
                    refusal as InputException
                        ?? new InputException($"The recordings' folder cannot be used: {refusal.Message}", refusal)
                );
            }
        });
        if (!isQueued)
        {
            throw new InputException("The recorder is not keeping up with its disk. Try again in a moment.");
        }

        return reply.Task.Unwrap();
    }

    /// <summary>False if too much work is waiting, and this is dropped.</summary>
    public bool Post(Action run)
    {
        if (!_jobs.Writer.TryWrite(new Job(tap.Ring.Written, run)))
        {
            _drops.Add();
            return false;
        }

        tap.Wake.Set();
        return true;
    }

    /// <summary>Dropping this would record one person as another.</summary>
    public Task FollowAsync(WearerChange change)
    {
        // Counted at the source's end of the ring: the engine is up to a second behind it.
        var framesBefore = intake.Ring.Written;
        return RunSurelyAsync(() => recorder.Follow(change, framesBefore));
    }

    /// <summary>Unlike other work, it waits for room and is never dropped.</summary>
    public async Task RunSurelyAsync(Action work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        void RunWork()
        {
            work();
            done.SetResult();
        }

        await _jobs.Writer.WriteAsync(new Job(tap.Ring.Written, RunWork));
        tap.Wake.Set();
        await done.Task;
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        calibration.CueBegan += (cue, t) => Tell(() => trials.AddCue(cue, t));
        calibration.LastTrialRated += rating => Tell(() => trials.RateLast(rating));
        calibration.TrialsDropped += ids => Tell(() => trials.Drop(ids));
        calibration.TrialKept += trial => Tell(() => trials.AddKept(trial));
        return base.StartAsync(cancellationToken);
    }

    protected override void Run(CancellationToken stop)
    {
        using var waking = stop.Register(() => tap.Wake.Set());
        recorder.Start(status.Current.Wearer.Subject);
        while (!stop.IsCancellationRequested)
        {
            Drain();
            tap.Wake.WaitOne();
        }

        _jobs.Writer.Complete();
        Drain();
        recorder.Stop();
    }

    private void Tell(Action work) => Post(() => recorder.Guard(work));

    private void Drain()
    {
        // Only the pieces that are there now, or a fast replay would put off the sync for ever.
        // Later ones have set Wake again.
        var pieces = tap.Ring.Count;
        RunDueJobs();
        for (var piece = 0; piece < pieces; piece++)
        {
            recorder.Take(tap.Ring.Peek());
            tap.Ring.Release();
            RunDueJobs();
        }

        recorder.SyncIfDue();
    }

    private void RunDueJobs()
    {
        while (_jobs.Reader.TryPeek(out var job) && job.PiecesBefore <= tap.Ring.Read)
        {
            _jobs.Reader.TryRead(out _);
            job.Run();
        }
    }

    /// <param name="PiecesBefore">It runs once the recorder has taken this many pieces.</param>
    private readonly record struct Job(long PiecesBefore, Action Run);
}
