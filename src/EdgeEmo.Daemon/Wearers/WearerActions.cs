using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>The <c>wearer</c> and <c>profile</c> actions.</summary>
internal sealed class WearerActions(WearerService wearers, ProfileService profiles, StatusFeed status) : IActionProvider
{
    public IEnumerable<ActionHandler> Handlers =>
        [ActionHandler.For(Actions.Wearer, WearerAsync), ActionHandler.For(Actions.Profile, ProfileAsync)];

    private async Task<StatusMessage> WearerAsync(WearerRequest request)
    {
        var change = request switch
        {
            { Rename: { } to } => wearers.RenameAsync(request.Name ?? PresentName(), to),
            { Name: { } name } => wearers.ChooseAsync(name),
            { Guest: true } => wearers.ChooseAsync(null),
            _ => Task.CompletedTask,
        };
        await change;
        return status.Current.ToMessage();
    }

    private async Task<StatusMessage> ProfileAsync(ProfileRequest request)
    {
        var change = request switch
        {
            { Use: { } name } => wearers.UseProfileAsync(name),
            { Delete: { } name } => wearers.DeleteProfileAsync(name),
            { Rollback: { } target } => profiles.RollbackAsync(target.Profile ?? wearers.Current.RequireProfile()),
            _ => profiles.ListAsync(),
        };
        await change;
        return status.Current.ToMessage();
    }

    private string PresentName() =>
        wearers.Current.Name ?? throw new InputException("A guest has no name to change. Give name as well as rename.");
}
