using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class SettingsOrderTests
{
    [Fact]
    public async Task ChangesInQuickSuccessionAreStoredInTheirOrder()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        var router = daemon.Services.GetRequiredService<RequestRouter>();
        var requests = Enumerable
            .Range(11, 10)
            .Select(minutes => new JsonObject { ["set"] = new JsonObject { ["recording.rotate_minutes"] = minutes } })
            .Select(request => Encoding.UTF8.GetBytes(request.ToJsonString()))
            .ToList();

        var replies = await Task.WhenAll(requests.Select(json => router.HandleAsync("settings", json, hasToken: true)));

        Assert.All(replies, reply => Assert.Null(reply.Error));
        Assert.Contains("20", File.ReadAllText(Path.Combine(daemon.StateDir, "settings.json")));
    }
}
