using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>Who has the headset on. With no field nothing changes.</summary>
internal sealed record WearerRequest : IRequest<WearerRequest>
{
    /// <summary>Also their profile's name and their recordings' subject. A new one has no calibration yet.</summary>
    public string? Name { get; init; }

    /// <summary>Instead of a name: somebody who uses no profile, and is recorded with no subject.</summary>
    public bool? Guest { get; init; }

    /// <summary>A new name for the wearer in name, or else for the present one. Nobody is switched to.</summary>
    public string? Rename { get; init; }

    public static WearerRequest Read(FieldReader fields)
    {
        var request = new WearerRequest
        {
            Name = fields.Parsed("name", name => Names.Check(name, "The wearer")),
            Guest = fields.Flag("guest"),
            Rename = fields.Parsed("rename", name => Names.Check(name, "The wearer")),
        };
        if (request.Guest == true && (request.Name ?? request.Rename) is not null)
        {
            throw new InputException("A guest has no name. Give either name or guest.");
        }

        return request;
    }
}
