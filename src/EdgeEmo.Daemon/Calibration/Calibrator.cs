using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Devices.Simulation;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>Runs one guided calibration or retraining at a time, and says how it ended.</summary>
internal sealed class Calibrator : IHostedService
{
    private readonly GuidedSession _session;
    private readonly ProfileService _profiles;
    private readonly EngineControl _engine;
    private readonly CalibrationEvents _events;
    private readonly ILogger _log;
    private readonly Lock _gate = new();
    private Job? _job;

    public Calibrator(
        GuidedSession session,
        ProfileService profiles,
        EngineControl engine,
        CalibrationEvents events,
        IEegSource source,
        ILogger<Calibrator> log
    )
    {
        (_session, _profiles, _engine, _events, _log) = (session, profiles, engine, events, log);
        if (source is SimulatedSource wearer)
        {
            events.Progressed += progress =>
                wearer.Cue(
                    progress.Phase == Phase.Trial ? progress.Label : null,
                    progress.Phase is Phase.Rest or Phase.Trial or Phase.Rating
                );
        }
    }

    /// <summary>The wearer is being led through trials.</summary>
    public bool IsGuiding => _engine.IsCalibrating;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => CancelAsync();

    /// <summary>Returns at once; the outcome goes to the <c>calibration</c> topic.</summary>
    public void StartGuided(string profile, Schedule schedule, bool appends, MethodOptions options) =>
        _ = Run(profile, async stop =>
        {
            _engine.IsCalibrating = true;
            var trials = await _session.RunAsync(profile, schedule, stop);
            _events.Report(new CalibrationProgress(Phase.Training, profile));
            return await _profiles.SaveCalibrationAsync(profile, trials, appends, options, stop);
        });

    /// <inheritdoc cref="StartGuided"/>
    public void StartRecentring(string profile, int seconds) => _ = Run(profile, async stop =>
        {
            _engine.IsCalibrating = true;
            return await _profiles.RecentreAsync(await _session.RecordBaselineAsync(profile, seconds, stop));
        });

    public Task<CalibrationReport> RetrainAsync(string profile, Func<MethodOptions, MethodOptions> chooseOptions) =>
        Run(profile, stop =>
            _profiles.RetrainAsync(
                chooseOptions,
                () => _events.Report(new CalibrationProgress(Phase.Training, profile)),
                stop
            )
        );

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

    private Task<CalibrationReport> Run(string profile, Func<CancellationToken, Task<CalibrationReport>> work)
    {
        var job = new Job();
        lock (_gate)
        {
            _job = _job is null
                ? job
                : throw new InputException("A calibration or training is already running. Wait for it, or cancel it.");
        }

        return RunAsync(job, profile, work);
    }

    private async Task<CalibrationReport> RunAsync(
        Job job,
        string profile,
        Func<CancellationToken, Task<CalibrationReport>> work
    )
    {
        var before = _events.Progress;
        var outcome = new CalibrationProgress(Phase.Cancelled, profile);
        try
        {
            var report = await work(job.Stop.Token);
            outcome = outcome with { Phase = Phase.Done, Report = report };
            return report;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            outcome = outcome with { Phase = Phase.Failed, Message = failure.Message };
            throw;
        }
        finally
        {
            lock (_gate)
            {
                _engine.IsCalibrating = false;
                _job = null;

                // What was refused before it began leaves the topic as it was.
                if (!ReferenceEquals(before, _events.Progress))
                {
                    Announce(outcome);
                }
            }

            job.Ended.SetResult();
        }
    }

    private void Announce(CalibrationProgress outcome)
    {
        _events.Report(outcome);
        if (outcome.Phase == Phase.Failed)
        {
            _log.LogWarning("Calibration failed, and the profile is unchanged. {Cause}", outcome.Message);
        }
    }

    private sealed record Job
    {
        public CancellationTokenSource Stop { get; } = new();

        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
