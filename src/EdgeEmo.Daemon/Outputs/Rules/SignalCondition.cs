using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;
using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>A rule's demand on one of the signals: a range of numbers, or the place of one word.</summary>
/// <param name="Place">In <see cref="FigureCatalog.All"/>.</param>
internal sealed record SignalCondition(int Place, double Low, double High)
{
    private const double Farthest = 1e9;

    /// <summary>One for each signal whose name is a key of the table.</summary>
    public static SignalCondition[] ReadAll(ConfigTable table) =>
        [
            .. FigureCatalog
                .All.Select((figure, place) => figure.IsSignal ? Read(table, figure, place) : null)
                .OfType<SignalCondition>(),
        ];

    public bool IsKnown(in EmotionState state) => state.Figures[Place] is not null;

    public bool Holds(in EmotionState state) => state.Figures[Place] is { } value && value >= Low && value <= High;

    private static SignalCondition? Read(ConfigTable table, Figure figure, int place)
    {
        if (figure.Words is { } words)
        {
            var index = words.ToList().IndexOf(table.Choice(figure.Name, [.. words]) ?? "");
            return index < 0 ? null : new SignalCondition(place, index, index);
        }

        return table.Numbers(figure.Name, -Farthest, Farthest) switch
        {
            null => null,
            [var low, var high] when low <= high => new SignalCondition(place, low, high),
            _ => throw table.Error(figure.Name, "must be a range from low to high, such as [15, 1000]."),
        };
    }
}
