namespace EdgeEmo.Devices.Network;

internal static class ClockSeconds
{
    /// <summary>The monotonic clock in seconds, which on Linux is the clock of liblsl too.</summary>
    public static double SecondsAt(this TimeProvider clock, long timestamp) =>
        (double)timestamp / clock.TimestampFrequency;

    public static double Seconds(this TimeProvider clock) => clock.SecondsAt(clock.GetTimestamp());
}
