using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Fields;

/// <summary>
/// The cause of an <see cref="InputException"/> that one field is to blame for, so that a form can show it there.
/// </summary>
/// <param name="field">Dotted, with the place in a list counted from 1: <c>lamp.2.topic</c>.</param>
/// <param name="problem">Goes on from the field's name: "is 7, but must be ...".</param>
/// <param name="alternative">The same fault as seen from the other field, where two fields clash.</param>
internal sealed class FieldFault(string field, string problem, FieldFault? alternative = null)
    : Exception($"{field} {problem}")
{
    public string Field { get; } = field;

    public FieldFault? Alternative => alternative;

    public InputException ToRefusal() => new(Message, this);
}
