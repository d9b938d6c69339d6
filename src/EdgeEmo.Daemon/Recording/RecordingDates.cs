using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Recording;

/// <summary>The action <c>clock</c>, and the dates of this boot's recordings once the time is known.</summary>
internal sealed class RecordingDates(WallClock clock, RecorderThread thread, StudyFolder study, HealthTracker health)
    : IActionProvider,
        IHostedService
{
    private const string Part = "dates";
    private const int PlausibleYears = 10;

    /// <summary>An EDF header holds no later year.</summary>
    private const int LastYear = 2084;

    /// <summary>A running count, which belongs to the recorder's thread.</summary>
    private int _redated;

    public IEnumerable<ActionHandler> Handlers => [ActionHandler.For(Actions.Clock, ClockAsync)];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        clock.Changed += OnClockChanged;

        // The daemon may have been down when the clock was synchronised, or killed before every file had its time.
        OnClockChanged();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        clock.Changed -= OnClockChanged;
        return Task.CompletedTask;
    }

    /// <summary>On the recorder's thread, when a full disk may have room again.</summary>
    public void RetryIfOwed()
    {
        if (health.Problems.ContainsKey(Part))
        {
            Redate();
        }
    }

    private void OnClockChanged()
    {
        if (!thread.Post(Redate))
        {
            Owe("The recorder is not keeping up with its disk.");
        }
    }

    private async Task<ClockReply> ClockAsync(ClockRequest request)
    {
        var before = Volatile.Read(ref _redated);
        var isTaken = request.ToTime() is { } time && clock.TakeFromPhone(Plausible(time));

        // The reply waits behind the new dates, so a download that follows it has them.
        var redated = isTaken ? await thread.AskAsync(() => Task.FromResult(_redated - before)) : 0;
        var now = clock.Read();
        var offsetSeconds = Math.Round(clock.Offset.TotalSeconds, 3) + 0.0;
        return new ClockReply(RecordingTime.TextOf(now.Time), now.Source, offsetSeconds, isTaken, redated);
    }

    /// <summary>An unset clock starts at its last shutdown or its image's date, so it too is a rough guide.</summary>
    private DateTimeOffset Plausible(DateTimeOffset time)
    {
        var systemYear = (clock.Now - clock.Offset).Year;
        var lastYear = Math.Min(LastYear, Math.Max(Product.ReleaseYear, systemYear) + PlausibleYears);
        var year = time.UtcDateTime.Year;
        if (year >= Product.ReleaseYear && year <= lastYear)
        {
            return time;
        }

        throw new InputException(
            $"The time {RecordingTime.TextOf(time)} is too far in the {(year > lastYear ? "future" : "past")}, and was "
                + $"not taken: the year must be from {Product.ReleaseYear} to {lastYear}. Set the sender's clock."
        );
    }

    private void Redate()
    {
        var now = clock.Read();
        if (now.Source == TimeSource.Unsynchronised)
        {
            return;
        }

        try
        {
            Volatile.Write(ref _redated, _redated + study.Times.Redate(clock.BootId, now.Uptime, now.Time, now.Source));
            health.Clear(Part);
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            Owe(failure.Message);
        }
    }

    private void Owe(string cause) =>
        health.Report(
            Part,
            $"Some recordings may lack their right time. {cause} Mend that, and list the recordings before a reboot."
        );
}
