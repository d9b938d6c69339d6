using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Config;

internal static class PaletteSettings
{
    /// <summary>Each key of <c>[palette]</c> is an emotion, and its value a colour.</summary>
    public static Palette Read(ConfigTable config)
    {
        var table = config.Table("palette");
        return new Palette(
            table.Keys.ToDictionary(
                label => table.AtLineOf(label, () => Core.Names.CheckLabel(label)),
                label =>
                    table.Parsed<Rgb?>(label, text => Rgb.Parse(text))
                    ?? throw table.Error(label, "is empty, but must be a colour such as \"#2ec4a6\".")
            )
        );
    }
}
