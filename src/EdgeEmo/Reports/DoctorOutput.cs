using EdgeEmo.Daemon.Checks;

namespace EdgeEmo.Reports;

/// <summary>What <c>doctor --json</c> prints.</summary>
/// <param name="Ok">No check found a fault.</param>
internal sealed record DoctorOutput(bool Ok, IReadOnlyList<CheckResult> Checks);
