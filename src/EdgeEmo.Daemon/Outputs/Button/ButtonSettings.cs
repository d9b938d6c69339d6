using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Outputs.Button;

/// <param name="Label">The emotion, when the action is <c>label</c>.</param>
internal sealed record ButtonAction(string Name, string? Label = null);

/// <param name="Actions">A press that does nothing is absent.</param>
/// <param name="Debounce">How long the contact must be still before it counts.</param>
/// <param name="DoubleGap">How long after a release a second press still makes a double one.</param>
/// <param name="Signature">Equal for equal settings.</param>
internal sealed record ButtonSettings(
    int Pin,
    bool IsActiveLow,
    IReadOnlyDictionary<Press, ButtonAction> Actions,
    TimeSpan Debounce,
    TimeSpan LongHold,
    TimeSpan DoubleGap,
    string Signature
)
{
    private static readonly string[] PlainActions =
    [
        "mark",
        "calibrate",
        "checkin",
        "pause",
        "record",
        "train",
        "recentre",
        "cancel",
    ];

    /// <summary>Null when there is no button.</summary>
    public static ButtonSettings? Read(ConfigTable config, Wiring wiring, EmotionVocabulary words)
    {
        var table = config.Table("button");
        var actions = new Dictionary<Press, ButtonAction>();
        void AddAction(Press press, string key, string usual)
        {
            if (ReadAction(table, key, usual, words) is { } action)
            {
                actions[press] = action;
            }
        }

        AddAction(Press.Short, "short", usual: "mark");
        AddAction(Press.Long, "long", usual: "calibrate");
        AddAction(Press.Double, "double", usual: "pause");

        // Every key is read even without a pin, or it would be refused as unknown.
        var pin = wiring.Pin(table, "pin");
        var isActiveLow = table.Flag("active_low") ?? true;
        var debounce = TimeSpan.FromMilliseconds(table.Integer("debounce_ms", 1, 200) ?? 25);
        var longHold = TimeSpan.FromMilliseconds(table.Integer("long_ms", 300, 10_000) ?? 1500);
        var doubleGap = TimeSpan.FromMilliseconds(table.Integer("double_ms", 100, 2000) ?? 400);
        return pin is null
            ? null
            : new ButtonSettings(pin.Value, isActiveLow, actions, debounce, longHold, doubleGap, table.Signature());
    }

    private static ButtonAction? ReadAction(ConfigTable table, string key, string usual, EmotionVocabulary words)
    {
        var text = table.Text(key) ?? usual;
        return text.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["none"] => null,
            ["label", var word] => new ButtonAction("label", words.Check(table, key, word)),
            [var name] when PlainActions.Contains(name) => new ButtonAction(name),
            _ => throw table.Error(
                key,
                $"is {Names.Quote(text)}, but must be one of: {string.Join(", ", PlainActions)}, label EMOTION, none."
            ),
        };
    }
}
