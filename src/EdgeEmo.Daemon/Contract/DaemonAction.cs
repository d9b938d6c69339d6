using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>An action's name, with the types of its request and of its reply's data.</summary>
internal sealed record DaemonAction<TRequest, TReply>(string Name) : INamedAction
    where TRequest : class, IRequest<TRequest>
    where TReply : class
{
    /// <summary>For a field that people expect of this action, the way to get what they want.</summary>
    public Dictionary<string, string> Advice { get; } = [];
}

/// <summary>An action of any types.</summary>
internal interface INamedAction
{
    string Name { get; }
}

/// <summary>
/// A request. Its properties are its fields, and the serialiser writes it. It is read through a
/// <see cref="FieldReader"/>, because a refusal must tell the user which field is wrong and what it should be.
/// </summary>
internal interface IRequest<TSelf>
{
    static abstract TSelf Read(FieldReader fields);
}
