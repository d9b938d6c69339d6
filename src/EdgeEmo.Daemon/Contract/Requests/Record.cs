using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>Switches recording on or off. A stop is answered once the file is complete.</summary>
internal sealed record RecordRequest : IRequest<RecordRequest>
{
    /// <summary>The default is true.</summary>
    public bool? On { get; init; }

    /// <summary>Who is being recorded. Another subject is another wearer, and begins another file.</summary>
    public string? Subject { get; init; }

    public static RecordRequest Read(FieldReader fields) =>
        new() { On = fields.Flag("on"), Subject = fields.Name("subject") };
}
