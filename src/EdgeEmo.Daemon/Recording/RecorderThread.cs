using System.Threading.Channels;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Daemon.Recording;

/// <summary>The one thread that touches the study's files. Work from other threads runs on it in its place among the seconds of EEG.</summary>
internal sealed class RecorderThread(
    RecordingTap tap,
    Recorder recorder,
    TrialLog trials,
    CalibrationEvents calibration,
    HealthTracker health
) : ThreadService("recorder")
{
    private readonly Channel<(long PiecesBefore, Action Run)> _jobs = Channel.CreateBounded<(long, Action)>(256);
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
        return isQueued
            ? reply.Task.Unwrap()
            : throw new InputException("The recorder is not keeping up with its disk. Try again in a moment.");
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        calibration.CueBegan += (cue, t) => Tell(() => trials.AddCue(cue, t));
        calibration.LastTrialRated += rating => Tell(() => trials.RateLast(rating));
        calibration.TrialKept += trial =>
        {
            var isGuided = calibration.Progress.Phase == CalibrationPhase.Trial;
            Tell(() => trials.AddKept(trial, isGuided));
        };
        return base.StartAsync(cancellationToken);
    }

    protected override void Run(CancellationToken stop)
    {
        using var waking = stop.Register(() => tap.Wake.Set());
        recorder.Start();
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

    private bool Post(Action run)
    {
        if (!_jobs.Writer.TryWrite((tap.Ring.Written, run)))
        {
            _drops.Add();
            return false;
        }

        tap.Wake.Set();
        return true;
    }

    // Only the pieces that are there now: a fast replay must not put off the sync for ever. Later ones have set Wake again.
    private void Drain()
    {
        for (var pieces = tap.Ring.Count; ; pieces--)
        {
            while (
                _jobs.Reader.TryPeek(out var job) && job.PiecesBefore <= tap.Ring.Read && _jobs.Reader.TryRead(out _)
            )
            {
                job.Run();
            }

            if (pieces == 0)
            {
                break;
            }

            recorder.Take(tap.Ring.Peek());
            tap.Ring.Release();
        }

        recorder.SyncIfDue();
    }
}
