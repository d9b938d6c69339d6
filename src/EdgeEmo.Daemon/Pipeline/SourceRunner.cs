using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>The reader thread.</summary>
internal sealed class SourceRunner(
    IEegSource source,
    SampleIntake intake,
    MessageBus bus,
    HealthTracker health,
    TimeProvider clock
) : ThreadService("source")
{
    private static readonly TimeSpan BrokerWait = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    protected override void Run(CancellationToken stop)
    {
        using var closing = stop.Register(intake.Close);

        if (!source.IsLive)
        {
            // Otherwise a fast replay would be over before anybody could hear it.
            Wait(bus.FirstConnectionAttempt.WaitAsync(BrokerWait, clock, stop));
            Play(stop);
            return;
        }

        while (!stop.IsCancellationRequested)
        {
            Play(stop);
            Wait(Task.Delay(RetryPause, clock, stop));
        }
    }

    /// <summary>Blocks until the task ends. A timeout or a stop is as good an end as any.</summary>
    private static void Wait(Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private void Play(CancellationToken stop)
    {
        var ending = Deliver(stop);
        intake.Flush();
        if (!stop.IsCancellationRequested)
        {
            intake.Status(new HeadsetStatus { Connection = Connection.HeadsetOff, Message = ending });
        }
    }

    /// <summary>Runs the source until it ends, and says why it did.</summary>
    private string Deliver(CancellationToken stop)
    {
        try
        {
            source.Run(intake, stop);
            return "The recording has ended.";
        }
        catch (Exception failure)
        {
            health.LogIfBug(failure);
            return $"The source failed: {failure.Message}";
        }
    }
}
