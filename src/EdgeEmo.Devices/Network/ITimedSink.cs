namespace EdgeEmo.Devices.Network;

/// <summary>A sink that wants to know when a sample was taken. Where it is not told, the arrival stands in.</summary>
internal interface ITimedSink
{
    /// <summary>For the next sample alone, on this machine's monotonic clock.</summary>
    void TakenAt(double seconds);
}
