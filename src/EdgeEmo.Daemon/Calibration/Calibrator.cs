using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>Runs one guided calibration or retraining at a time, and says how it ended.</summary>
internal sealed class Calibrator(
    GuidedSession session,
    ProfileService profiles,
    EngineControl engine,
    CalibrationEvents events,
    ILogger<Calibrator> log
) : IHostedService, IEndsOnPause
{
    private readonly Lock _gate = new();
    private Job? _job;

    /// <summary>The wearer is being led through trials.</summary>
    public bool IsGuiding => engine.IsCalibrating;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => CancelAsync();

    // A retraining takes no new EEG, so it goes on.
    public Task EndForPauseAsync() => IsGuiding ? CancelAsync() : Task.CompletedTask;

    /// <summary>Returns at once. The outcome goes to the <c>calibration</c> topic.</summary>
    public void StartGuided(string profile, Schedule schedule, bool appends, MethodOptions options)
    {
        _ = Start(profile, async stop =>
        {
            engine.IsCalibrating = true;
            var trials = await session.RunAsync(profile, schedule, stop);
            ReportTraining(profile);
            return await profiles.SaveCalibrationAsync(profile, trials, appends, options, stop);
        });
    }

    /// <inheritdoc cref="StartGuided"/>
    public void StartRecentring(string profile, int seconds)
    {
        _ = Start(profile, async stop =>
        {
            engine.IsCalibrating = true;
            var baseline = await session.RecordBaselineAsync(profile, seconds, stop);
            return await profiles.RecentreAsync(baseline);
        });
    }

    public Task<CalibrationReport> RetrainAsync(string profile, Func<MethodOptions, MethodOptions> chooseOptions) =>
        Start(profile, stop => profiles.RetrainAsync(chooseOptions, () => ReportTraining(profile), stop));

    /// <summary>False when nothing was running.</summary>
    public async Task<bool> CancelAsync()
    {
        Job? job;
        lock (_gate)
        {
            job = _job;
        }

        if (job is null)
        {
            return false;
        }

        await job.Stop.CancelAsync();
        await job.Ended.Task;
        return true;
    }

    private void ReportTraining(string profile) =>
        events.Report(new CalibrationProgress(CalibrationPhase.Training, profile));

    // Not async, so that a refusal reaches a caller who does not wait for the job.
    private Task<CalibrationReport> Start(string profile, Func<CancellationToken, Task<CalibrationReport>> work)
    {
        var job = new Job();
        lock (_gate)
        {
            if (_job is not null)
            {
                throw new InputException("A calibration or training is already running. Wait for it, or cancel it.");
            }

            _job = job;
        }

        return RunAsync(job, profile, work);
    }

    private async Task<CalibrationReport> RunAsync(
        Job job,
        string profile,
        Func<CancellationToken, Task<CalibrationReport>> work
    )
    {
        var before = events.Progress;
        var outcome = new CalibrationProgress(CalibrationPhase.Cancelled, profile);
        try
        {
            var report = await work(job.Stop.Token);
            outcome = outcome with { Phase = CalibrationPhase.Done, Report = report };
            return report;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            outcome = outcome with { Phase = CalibrationPhase.Failed, Message = failure.Message };
            throw;
        }
        finally
        {
            lock (_gate)
            {
                engine.IsCalibrating = false;
                _job = null;

                // What was refused before it began leaves the topic as it was.
                var hasBegun = !ReferenceEquals(before, events.Progress);
                if (hasBegun)
                {
                    Announce(outcome);
                }
            }

            job.Ended.SetResult();
        }
    }

    private void Announce(CalibrationProgress outcome)
    {
        events.Report(outcome);
        if (outcome.Phase == CalibrationPhase.Failed)
        {
            log.LogWarning("Calibration failed, and the profile is unchanged. {Cause}", outcome.Message);
        }
    }

    private sealed record Job
    {
        public CancellationTokenSource Stop { get; } = new();

        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
