using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// The five regions of the scalp. The FC row counts as central, which gives the EPOC a central lobe in FC5 and FC6.
/// </summary>
public static class Lobes
{
    /// <summary>Their names, from the front of the head to the back.</summary>
    public static IReadOnlyList<string> All { get; } = ["frontal", "central", "temporal", "parietal", "occipital"];

    /// <summary>The name of the region in which an electrode lies.</summary>
    public static string Of(Electrode electrode) =>
        // The capitals of a name give its row: Fp1 and Fz both become F.
        string.Concat(electrode.Name.Where(char.IsUpper)) switch
        {
            "F" or "AF" => "frontal",
            "FC" or "C" or "CP" => "central",
            "FT" or "T" or "TP" => "temporal",
            "P" => "parietal",
            _ => "occipital",
        };
}
