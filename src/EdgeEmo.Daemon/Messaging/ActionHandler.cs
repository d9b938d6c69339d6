using System.Diagnostics.CodeAnalysis;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>Carries out one of the <see cref="Actions"/>.</summary>
/// <param name="RunAsync">From the request's payload to the reply's data.</param>
internal sealed record ActionHandler(string Name, Func<ReadOnlyMemory<byte>, Task<RawJson>> RunAsync)
{
    private const DynamicallyAccessedMemberTypes Properties = DynamicallyAccessedMemberTypes.PublicProperties;

    /// <summary>Only for a sender who has shown the page's token, and so never over MQTT.</summary>
    public bool NeedsToken { get; init; }

    /// <param name="runAsync">
    /// Gives the reply, or throws <see cref="InputException"/> having changed nothing.
    /// Actions start in the order of their requests, so slow work belongs behind an await.
    /// </param>
    public static ActionHandler For<[DynamicallyAccessedMembers(Properties)] TRequest, TReply>(
        DaemonAction<TRequest, TReply> action,
        Func<TRequest, Task<TReply>> runAsync
    )
        where TRequest : class, IRequest<TRequest>
        where TReply : class => new(action.Name, async payload =>
        {
            var fields = RequestFields.Parse(payload.Span, FieldNames.Of(typeof(TRequest)), action.Advice);
            var reply = await runAsync(TRequest.Read(fields));
            return new RawJson(Wire.Bytes(reply));
        });

    /// <summary>For an action that has nothing to wait for.</summary>
    public static ActionHandler For<[DynamicallyAccessedMembers(Properties)] TRequest, TReply>(
        DaemonAction<TRequest, TReply> action,
        Func<TRequest, TReply> run
    )
        where TRequest : class, IRequest<TRequest>
        where TReply : class => For(action, request => Task.FromResult(run(request)));
}

/// <summary>A part that offers actions.</summary>
internal interface IActionProvider
{
    IEnumerable<ActionHandler> Handlers { get; }
}
