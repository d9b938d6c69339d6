using System.Text.Json.Nodes;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>Something that MQTT, the page or the button can ask for.</summary>
/// <param name="Fields">Every field it takes; a request with another is refused before it runs.</param>
/// <param name="RunAsync">
/// Gives the reply's <c>data</c>, or throws <see cref="InputException"/> having changed nothing.
/// Actions start in the order of their requests, so slow work belongs behind an await.
/// </param>
internal sealed record RemoteAction(string Name, IReadOnlyList<string> Fields, Func<Request, Task<JsonObject>> RunAsync)
{
    public static RemoteAction Quick(string name, IReadOnlyList<string> fields, Func<Request, JsonObject> run) =>
        new(name, fields, request => Task.FromResult(run(request)));
}

internal interface IActionProvider
{
    IEnumerable<RemoteAction> Actions { get; }
}
