using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>A marker at the first sample that arrives after the request.</summary>
internal sealed record MarkRequest : IRequest<MarkRequest>
{
    /// <summary>The default is mark.</summary>
    public string? Text { get; init; }

    public static MarkRequest Read(FieldReader fields) => new() { Text = fields.Text("text") };
}

/// <summary>The marker that was accepted.</summary>
/// <param name="Text">Its text as it is stored.</param>
/// <param name="File">The open recording. Null if none has begun yet.</param>
internal sealed record MarkReply(string Text, string? File);
