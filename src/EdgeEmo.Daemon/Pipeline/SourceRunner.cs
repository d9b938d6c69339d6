using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>The reader thread.</summary>
internal sealed class SourceRunner(
    IEegSource source,
    SampleIntake intake,
    MessageBus bus,
    TimeProvider clock,
    ILogger<SourceRunner> log
) : ThreadService("source")
{
    private static readonly TimeSpan BrokerWait = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    protected override void Run(CancellationToken stop)
    {
        using var closing = stop.Register(intake.Close);
        _ = log;

        if (!source.IsLive)
        {
            // Otherwise a fast replay would be over before anybody could hear it.
            Wait(Task.WhenAny(bus.FirstConnectionAttempt, Task.Delay(BrokerWait, clock, stop)));
        }

        do
        {
            var ending = Deliver(stop);
            intake.Flush();
            if (!stop.IsCancellationRequested)
            {
                intake.Status(new HeadsetStatus { Connection = Connection.HeadsetOff, Message = ending });
            }

            Wait(Task.Delay(source.IsLive ? RetryPause : TimeSpan.Zero, clock, stop));
        } while (source.IsLive && !stop.IsCancellationRequested);
    }

    private static void Wait(Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private string Deliver(CancellationToken stop)
    {
        try
        {
            source.Run(intake, stop);
            return "The recording has ended.";
        }
        catch (Exception failure)
        {
            return $"The source failed: {failure.Message}";
        }
    }
}
