namespace EdgeEmo.Daemon.Checks;

/// <summary>The system's libraries that are loaded only when they are first needed.</summary>
internal static class LibraryChecks
{
    private static readonly Library Udev = new(["libudev.so.1", "libudev.so.0"], "libudev1", "finding the dongle");
    private static readonly Library Ssl = new(
        ["libssl.so.3", "libssl.so.1.1"],
        "libssl3",
        "TLS and the page's passphrase"
    );

    public static bool HasLibudev(Machine machine) => Udev.IsOn(machine);

    public static CheckResult Check(Machine machine)
    {
        var missing = new[] { Udev, Ssl }.Where(library => !library.IsOn(machine)).ToList();
        if (missing.Count == 0)
        {
            return CheckResult.Ok("libraries", "libudev and libssl are installed.");
        }

        var uses = string.Join("; ", missing.Select(library => $"{library.Files[0]}, for {library.Job}"));
        var packages = string.Join(' ', missing.Select(library => library.Package));
        return CheckResult.Fault("libraries", $"Missing: {uses}.", $"Run: sudo apt install {packages}");
    }

    /// <param name="Files">Any one of these will do.</param>
    private sealed record Library(string[] Files, string Package, string Job)
    {
        public bool IsOn(Machine machine) => Files.Any(machine.CanLoad);
    }
}
