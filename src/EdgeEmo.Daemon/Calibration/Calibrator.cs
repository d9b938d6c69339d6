using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>
/// Runs one guided calibration or retraining at a time, and says how it ended. A job belongs to the profile that it
/// began with. A pause or another wearer ends it while it takes EEG, and leaves it to finish once it only trains.
/// </summary>
internal sealed class Calibrator(
    GuidedSession session,
    ProfileService profiles,
    PresentWearer wearer,
    EegHistory history,
    EngineControl engine,
    CalibrationEvents events,
    MethodSettings method,
    ILogger<Calibrator> log
) : IHostedService, IEndsOnPause, IEndsWithWearer
{
    private readonly Lock _gate = new();
    private Job? _job;

    /// <summary>The wearer is being led through trials.</summary>
    public bool IsGuiding => engine.IsCalibrating;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) =>
        Volatile.Read(ref _job)?.EndAsync() ?? Task.CompletedTask;

    public Task EndForPauseAsync()
    {
        lock (_gate)
        {
            return _job is { TakesEeg: true } job ? job.EndAsync() : Task.CompletedTask;
        }
    }

    public Task FollowAsync(WearerChange change)
    {
        lock (_gate)
        {
            if (_job is not { } job)
            {
                if (Outdates(change, events.Progress.Profile))
                {
                    events.Report(CalibrationProgress.Idle);
                }

                return Task.CompletedTask;
            }

            if (!Outdates(change, job.Profile))
            {
                return Task.CompletedTask;
            }

            job.HasLostWearer = true;
            engine.IsCalibrating = false;
            return job.TakesEeg || job.Profile == change.GoneProfile ? job.DiscardAsync() : Task.CompletedTask;
        }
    }

    public void RefuseIfBusy()
    {
        if (Volatile.Read(ref _job) is not null)
        {
            throw new InputException("A calibration or training is already running. Wait for it, or cancel it.");
        }
    }

    /// <summary>Returns at once. The outcome goes to the <c>calibration</c> topic.</summary>
    public void StartGuided(string profile, Schedule schedule, bool appends, MethodOptions options)
    {
        _ = Start(new Job(profile) { TakesEeg = true }, async job =>
        {
            var trials = await RunTrialsAsync(job, schedule);
            BeginTraining(job);
            var report = await profiles.SaveCalibrationAsync(
                profile,
                trials,
                appends,
                options,
                () => job.IsUnwanted,
                checkIn: null,
                job.Stop
            );
            Activate(job);
            return report;
        });
    }

    /// <inheritdoc cref="StartGuided"/>
    /// <param name="model">The profile's present one, which the round tests.</param>
    public void StartCheckIn(string profile, Schedule schedule, EmotionModel model, MethodOptions options)
    {
        _ = Start(new Job(profile) { TakesEeg = true }, async job =>
        {
            var round = await RunTrialsAsync(job, schedule);
            var result = CheckInResult.Of(model, round, method.Engine);
            BeginTraining(job, result.Describe());
            return await profiles.SaveCalibrationAsync(
                profile,
                [.. round.Select(trial => trial with { IsCheckIn = true })],
                appends: true,
                options,
                () => job.IsUnwanted,
                result,
                job.Stop
            );
        });
    }

    /// <inheritdoc cref="StartGuided"/>
    public void StartRecentring(string profile, int seconds)
    {
        _ = Start(new Job(profile) { TakesEeg = true }, async job =>
        {
            var baseline = await session.RecordBaselineAsync(profile, seconds, job.Stop);
            return await profiles.RecentreAsync(profile, baseline, job.Stop);
        });
    }

    public Task<CalibrationReport> RetrainAsync(string profile, Func<MethodOptions, MethodOptions> chooseOptions) =>
        Start(new Job(profile), job =>
            profiles.RetrainAsync(profile, chooseOptions, () => BeginTraining(job), job.Stop)
        );

    /// <summary>False when nothing was running.</summary>
    public async Task<bool> CancelAsync()
    {
        if (Volatile.Read(ref _job) is not { } job)
        {
            return false;
        }

        await job.DiscardAsync();
        return true;
    }

    /// <summary>Whether work on that profile is no longer the wearer's.</summary>
    private static bool Outdates(WearerChange change, string? profile)
    {
        var (before, after, mayBeAnotherPerson) = change;
        var isStillTheirs = profile == after.Name || (profile == after.Profile && before.Name == after.Name);
        return profile is not null && (profile == change.GoneProfile || (mayBeAnotherPerson && !isStillTheirs));
    }

    /// <summary>Trials are stored only once all are there, so one that ends during a cue loses them.</summary>
    private static CalibrationProgress WithLostTrials(CalibrationProgress outcome, CalibrationProgress last)
    {
        var finished = last.Phase == CalibrationPhase.Rating ? last.Trial : last.Trial - 1;
        if (finished is not > 0)
        {
            return outcome;
        }

        var trials = finished == 1 ? "one finished trial was" : $"{finished} finished trials were";
        return outcome with { Message = $"{outcome.Message} Its {trials} not added to the profile.".TrimStart() };
    }

    /// <summary>A calibration for another profile may be another person's, so no label may reach past it.</summary>
    private async Task<IReadOnlyList<Trial>> RunTrialsAsync(Job job, Schedule schedule)
    {
        if (job.Profile != wearer.Current.OwnProfile())
        {
            history.Forget();
        }

        return await session.RunAsync(job.Profile, schedule, job.Stop);
    }

    private void BeginTraining(Job job, string? message = null)
    {
        lock (_gate)
        {
            job.Stop.ThrowIfCancellationRequested();
            job.TakesEeg = false;
            events.Report(new CalibrationProgress(CalibrationPhase.Training, job.Profile) { Message = message });
        }
    }

    private void Activate(Job job)
    {
        lock (_gate)
        {
            // A wearer who has been named meanwhile keeps their own profile: another would change the subject too.
            if (!job.HasLostWearer && !wearer.Current.SubjectFollows && job.Profile != wearer.Current.Profile)
            {
                wearer.Set(wearer.Current.WithProfile(job.Profile));
            }
        }
    }

    // Not async, so that a refusal reaches a caller who does not wait for the job.
    private Task<CalibrationReport> Start(Job job, Func<Job, Task<CalibrationReport>> work)
    {
        lock (_gate)
        {
            RefuseIfBusy();
            _job = job;
            engine.IsCalibrating = job.TakesEeg;
        }

        return RunAsync(job, work);
    }

    private async Task<CalibrationReport> RunAsync(Job job, Func<Job, Task<CalibrationReport>> work)
    {
        var before = events.Progress;
        var outcome = new CalibrationProgress(CalibrationPhase.Cancelled, job.Profile);
        try
        {
            var report = await work(job);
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
            // What was refused before it began leaves the topic as it was.
            var hasBegun = !ReferenceEquals(before, events.Progress);
            Finish(job, hasBegun ? WithLostTrials(outcome, events.Progress) : null);
        }
    }

    private void Finish(Job job, CalibrationProgress? outcome)
    {
        lock (_gate)
        {
            var present = wearer.Current;
            if (!job.HasLostWearer && job.Profile != present.Profile && job.Profile != present.Name)
            {
                history.Forget();
            }

            engine.IsCalibrating = false;
            _job = null;
            if (outcome is not null)
            {
                Announce(outcome);
            }

            // Whoever waits for the outcome has heard it, and the next wearer does not find it.
            if (job.HasLostWearer)
            {
                events.Report(CalibrationProgress.Idle);
            }
        }

        job.NoteEnded();
    }

    private void Announce(CalibrationProgress outcome)
    {
        events.Report(outcome);
        if (outcome.Phase == CalibrationPhase.Failed)
        {
            log.LogWarning("Calibration failed, and the model is unchanged. {Cause}", outcome.Message);
        }
        else if (outcome is { Phase: CalibrationPhase.Cancelled, Message: { } loss })
        {
            log.LogInformation("The calibration was cancelled. {Loss}", loss);
        }
    }
}
