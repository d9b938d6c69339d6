using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Config;

internal static class PaletteSettings
{
    /// <summary>Each key of <c>[palette]</c> is an emotion, and its value a colour.</summary>
    public static Palette Read(ConfigTable config)
    {
        var table = config.Table("palette");
        var colors = table.Keys.Select(key => (Label: LabelOf(table, key), Color: ColorOf(table, key)));

        // Of two spellings of one label, the first counts.
        return new Palette(colors.DistinctBy(entry => entry.Label).ToDictionary());
    }

    private static string LabelOf(ConfigTable table, string key) => table.Checked(key, () => Names.CheckLabel(key));

    private static Rgb ColorOf(ConfigTable table, string key) =>
        table.Parsed<Rgb?>(key, text => Rgb.Parse(text))
        ?? throw table.Error(key, "is empty, but must be a colour such as \"#2ec4a6\".");
}
