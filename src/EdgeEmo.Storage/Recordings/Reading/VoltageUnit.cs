namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>Units of voltage, each as its size in microvolts.</summary>
internal static class VoltageUnit
{
    public const double Volt = 1e6;
    public const double Millivolt = 1e3;
    public const double Nanovolt = 1e-3;

    public const string Doubted =
        "The values are far too small for EEG in the unit that the file gives: check how it was exported.";

    /// <summary>The microvolts in one of this unit, or null if it is no voltage.</summary>
    public static double? Microvolts(string? unit) =>
        unit?.Trim().ToLowerInvariant().TrimEnd('s') switch
        {
            "uv" or "\u00B5v" or "\u03BCv" or "\u039Cv" or "microvolt" or "microv" or "emotiv" => 1,
            "mv" or "millivolt" => Millivolt,
            "v" or "volt" => Volt,
            "nv" or "nanovolt" => Nanovolt,
            _ => null,
        };

    /// <summary>What to tell the user when the size of the values, not the file, had to show their unit.</summary>
    public static string Guessed(double microvolts) =>
        "The file gives no unit, and its values are too small for microvolts: "
        + $"they were taken as {(microvolts > Millivolt ? "volts" : "millivolts")} and converted.";
}
