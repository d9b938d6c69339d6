using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>One thing that happens to the daemon.</summary>
internal abstract record Move;

/// <summary>A request. Its reply is awaited only at the end of its step.</summary>
internal sealed record Ask(string Action, string Json = "{}") : Move
{
    public string? this[string field] => JsonNode.Parse(Json)![field]?.ToString();

    public override string ToString() => $"{Action} {Json}";
}

internal sealed record Pass(int Seconds) : Move;

/// <summary>Time passes until no cue is shown any more.</summary>
internal sealed record SitThrough : Move;

/// <summary>More requests than a second allows.</summary>
internal sealed record Flood : Move;

internal sealed record SwitchHeadset(bool IsOn) : Move;

internal sealed record SetBroker(BrokerState State) : Move;

/// <param name="IsPowerCut">
/// The daemon and the broker end with no last word, and return with no headset. Otherwise it is a SIGTERM.
/// </param>
internal sealed record Restart(bool IsPowerCut) : Move;

internal enum BrokerState
{
    Up,
    Stalled,
    Down,
}

/// <summary>Moves that follow each other at once. The rules are checked after the last.</summary>
/// <param name="IsBusy">All work on profiles waits until the last move is made, as behind a long training.</param>
internal sealed record Step(IReadOnlyList<Move> Moves, bool IsBusy = false)
{
    public override string ToString() => (IsBusy ? "while busy: " : "") + string.Join("; ", Moves);
}
