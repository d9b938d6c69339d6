using System.Text.Json.Serialization;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Contract;

/// <summary>How the daemon itself is. It is sent every 10 s, and when a problem comes or goes.</summary>
/// <param name="Version">The program's version.</param>
/// <param name="Instance">Random for each start.</param>
/// <param name="UptimeSeconds">Since the daemon started.</param>
/// <param name="MemoryMib">The process's resident memory.</param>
/// <param name="FullCollections">Garbage collections of the whole heap so far.</param>
/// <param name="EegSeconds">Seconds of EEG so far.</param>
/// <param name="MicrosecondsPerEegSecond">The engine thread's mean time for a second of EEG.</param>
/// <param name="Drops">What each bounded queue has dropped. The ring counts samples.</param>
/// <param name="Problems">A sentence for each part that is failing. Empty when all is well.</param>
/// <param name="Clock">Where the time of day comes from.</param>
internal sealed record HealthMessage(
    string Version,
    string Instance,
    [property: JsonPropertyName("uptime_s")] long UptimeSeconds,
    double MemoryMib,
    int FullCollections,
    [property: JsonPropertyName("eeg_s")] long EegSeconds,
    [property: JsonPropertyName("us_per_eeg_second")] double? MicrosecondsPerEegSecond,
    IReadOnlyDictionary<string, long> Drops,
    IReadOnlyDictionary<string, string> Problems,
    TimeSource Clock
)
{
    /// <summary>The key in <see cref="Drops"/> of the ring between the source and the engine.</summary>
    public const string RingDrops = "ring";
}
