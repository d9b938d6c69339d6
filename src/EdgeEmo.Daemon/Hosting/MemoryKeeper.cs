using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>
/// Gives memory back after the start, and after whatever has since taken more than usual: a training, a download, a
/// visit to the page. It acts on the whole process, so only <c>edgeemo run</c> has one.
/// </summary>
internal sealed class MemoryKeeper(TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        GiveBack();
        var level = new MemoryLevel(Environment.WorkingSet);
        var busyBefore = Environment.CpuUsage.TotalTime;
        using var timer = new PeriodicTimer(Interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var busy = Environment.CpuUsage.TotalTime;
            if (level.ShouldGiveBack(Environment.WorkingSet, coreShare: (busy - busyBefore) / Interval))
            {
                GiveBack();
            }

            busyBefore = busy;
        }
    }

    private static void GiveBack()
    {
        // In this order, the pages that every collection needs count as usual.
        ProgramPages.GiveBack();
        Garbage.GiveBack();
    }
}
