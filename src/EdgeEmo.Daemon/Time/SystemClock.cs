using EdgeEmo.Daemon.Checks;

namespace EdgeEmo.Daemon.Time;

/// <summary>
/// The real system's clock. The service's sandbox forbids even reading the kernel's mark of synchronisation, so there
/// it goes by the file that systemd-timesyncd touches, or else by <c>timedatectl</c>, which knows of chrony and ntpd.
/// </summary>
internal sealed class SystemClock(TimeProvider clock, Machine machine) : ISystemClock
{
    private const string TimesyncdFolder = "/run/systemd/timesync";

    /// <summary>With a network, timesyncd touches its file at least every 35 minutes.</summary>
    private static readonly TimeSpan TimesyncdPeriod = TimeSpan.FromMinutes(40);

    private static readonly TimeSpan AskingPause = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(1);

    private Answer? _answer;

    public DateTimeOffset UtcNow => clock.GetUtcNow();

    public TimeSpan Uptime => Libc.Uptime();

    /// <summary>With none to be read, each start of the daemon counts as a boot.</summary>
    public string BootId { get; } = machine.Read("/proc/sys/kernel/random/boot_id") ?? Random.Shared.GetHexString(32);

    public bool IsSynchronised() =>
        machine.IsClockSynchronised() ?? (machine.Has(TimesyncdFolder) ? HasTimesyncdJustSetIt() : AskTimedatectl());

    private bool HasTimesyncdJustSetIt()
    {
        // A file that is not there has the year 1601.
        var age = UtcNow - File.GetLastWriteTimeUtc(machine.PathOf($"{TimesyncdFolder}/synchronized"));
        return age > -Step && age < TimesyncdPeriod;
    }

    /// <summary>That starts two programs, so the answer stands for a while, unless the clock jumps.</summary>
    private bool AskTimedatectl()
    {
        if (_answer is null || IsStale(_answer))
        {
            var (now, timestamp) = (UtcNow, clock.GetTimestamp());
            var output = machine.Ask("timedatectl", ["show", "--property=NTPSynchronized", "--value"]);
            _answer = new Answer(output == "yes", now, timestamp);
        }

        return _answer.IsSynchronised;
    }

    private bool IsStale(Answer answer)
    {
        var age = clock.GetElapsedTime(answer.Timestamp);
        return age >= AskingPause || (UtcNow - answer.At - age).Duration() > Step;
    }

    private sealed record Answer(bool IsSynchronised, DateTimeOffset At, long Timestamp);
}
