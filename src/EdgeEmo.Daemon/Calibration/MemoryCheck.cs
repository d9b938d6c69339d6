using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>Refuses a calibration that this machine could not train on, before its first trial.</summary>
internal sealed class MemoryCheck(TrainingMemory memory, ProfileStore store)
{
    /// <param name="appendsTo">The profile whose stored trials are trained on too, if any.</param>
    public void Require(Montage montage, MethodOptions options, Schedule schedule, string? appendsTo)
    {
        var stored = appendsTo is null ? null : store.LoadSummary(appendsTo);
        var seconds = (schedule.TrialCount * schedule.Seconds) + (stored?.Seconds - stored?.CheckInSeconds ?? 0);
        memory.Check(montage, options, seconds, schedule.Labels.Union(stored?.Model?.Labels ?? []).Count());
    }
}
