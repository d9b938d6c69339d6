namespace EdgeEmo.Daemon.Checks;

internal enum Outcome
{
    Ok,
    Skipped,
    Warning,
    Fault,
}

/// <summary>The result of one check. Every warning and fault has a remedy.</summary>
internal sealed record CheckResult(string Check, Outcome Outcome, string Detail, string? Remedy = null)
{
    public static CheckResult Ok(string check, string detail) => new(check, Outcome.Ok, detail);

    public static CheckResult Skipped(string check, string why) => new(check, Outcome.Skipped, why);

    public static CheckResult Warning(string check, string detail, string remedy) =>
        new(check, Outcome.Warning, detail, remedy);

    public static CheckResult Fault(string check, string detail, string remedy) =>
        new(check, Outcome.Fault, detail, remedy);
}
