namespace EdgeEmo.Daemon.Time;

/// <summary>What the operating system knows of the time.</summary>
internal interface ISystemClock
{
    /// <summary>It may be wrong, and may jump.</summary>
    DateTimeOffset UtcNow { get; }

    /// <summary>Since the boot, with any time asleep. It never jumps, and every process reads the same.</summary>
    TimeSpan Uptime { get; }

    string BootId { get; }

    /// <summary>False also where there is no way to tell.</summary>
    bool IsSynchronised();
}
