using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>A service with a thread of its own, which a busy thread pool cannot delay.</summary>
internal abstract class ThreadService(string threadName) : BackgroundService
{
    protected abstract void Run(CancellationToken stop);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(
            () =>
            {
                Thread.CurrentThread.Name = threadName;
                Run(stoppingToken);
            },
            stoppingToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
