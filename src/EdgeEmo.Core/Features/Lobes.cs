using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>The five regions of the scalp. The FC row counts as central, which gives the EPOC a central lobe in FC5 and FC6.</summary>
public static class Lobes
{
    public static IReadOnlyList<string> All { get; } = ["frontal", "central", "temporal", "parietal", "occipital"];

    public static string Of(Electrode electrode) =>
        string.Concat(electrode.Name.Where(char.IsUpper)) switch
        {
            "F" or "AF" => "frontal",
            "FC" or "C" or "CP" => "central",
            "FT" or "T" or "TP" => "temporal",
            "P" => "parietal",
            _ => "occipital",
        };
}
