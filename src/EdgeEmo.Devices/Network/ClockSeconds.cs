namespace EdgeEmo.Devices.Network;

internal static class ClockSeconds
{
    /// <summary>The monotonic clock in seconds, which on Linux is the clock of liblsl too.</summary>
    public static double Seconds(this TimeProvider clock) => (double)clock.GetTimestamp() / clock.TimestampFrequency;
}
