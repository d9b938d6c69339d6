using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>The <c>profile</c> action.</summary>
internal sealed class ProfileActions(ProfileService profiles) : IActionProvider
{
    public IEnumerable<ActionHandler> Handlers => [ActionHandler.For(Actions.Profile, RunAsync)];

    private async Task<StatusMessage> RunAsync(ProfileRequest request)
    {
        var status = request switch
        {
            { Use: { } name } => await profiles.UseAsync(name),
            { Delete: { } name } => await profiles.DeleteAsync(name),
            { Rollback: { } target } => await profiles.RollbackAsync(target.Profile),
            _ => await profiles.ListAsync(),
        };
        return status.ToMessage();
    }
}
