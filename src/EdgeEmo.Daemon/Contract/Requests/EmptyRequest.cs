using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>The request of an action that takes no field.</summary>
internal sealed record EmptyRequest : IRequest<EmptyRequest>
{
    public static EmptyRequest Read(FieldReader fields) => new();
}
