using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>The <c>profile</c> action.</summary>
internal sealed class ProfileActions(ProfileService profiles) : IActionProvider
{
    private static readonly string[] Fields = ["use", "delete", "rollback"];

    public IEnumerable<RemoteAction> Actions => [new("profile", Fields, RunAsync)];

    private async Task<JsonObject> RunAsync(Request request)
    {
        if (Fields.Count(request.Has) > 1)
        {
            throw new InputException("Give only one of use, delete and rollback.");
        }

        var change =
            request.Name("use") is { } used ? profiles.UseAsync(used)
            : request.Name("delete") is { } deleted ? profiles.DeleteAsync(deleted)
            : request.IsText("rollback") ? profiles.RollbackAsync(request.Name("rollback"))
            : request.Flag("rollback") == true ? profiles.RollbackAsync(null)
            : profiles.ListAsync();
        return (await change).ToJson();
    }
}
