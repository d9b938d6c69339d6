using System.Text.Json.Nodes;
using Xunit;

namespace EdgeEmo.Testing;

/// <summary>The <c>settings</c> action, which only the page's route takes. The rig must serve the page.</summary>
public static class SettingsRequests
{
    extension(DaemonRig daemon)
    {
        public string Token => File.ReadAllText(Path.Combine(daemon.StateDir, "page-token")).Trim();

        public string SettingsPath => Path.Combine(daemon.StateDir, "settings.json");

        /// <summary>The whole response, checked against the schema.</summary>
        public async Task<JsonNode> AskSettingsAsync(string json = "{}")
        {
            var text = await daemon
                .Page.PostAsync("request/settings", json, $"Authorization: Bearer {daemon.Token}")
                .TextAsync();
            var response = new Heard($"{DaemonRig.Prefix}response/settings", text, IsRetained: false, default);
            MessageCheck.Inspect(response);
            return response.Json;
        }

        /// <summary>The <c>data</c> of a request that must succeed.</summary>
        public async Task<JsonNode> SettingsAsync(string json = "{}")
        {
            var response = await daemon.AskSettingsAsync(json);
            Assert.True((string?)response["status"] == "ok", response.ToJsonString());
            return response["data"]!;
        }

        /// <param name="values">The object's entries, without its braces.</param>
        public Task<JsonNode> SetAsync(string values) => daemon.SettingsAsync("{\"set\":{" + values + "}}");
    }

    /// <summary>Lets time pass until the try has ended, and gives its outcome.</summary>
    public static async Task<(bool Worked, string Message)> TryAsync(
        this HostedDaemon daemon,
        string name,
        string values = ""
    )
    {
        var reply = daemon.SettingsAsync($"{{\"try\":\"{name}\",\"set\":{{{values}}}}}");

        // Only the try's own waits move the clock, so that a busy machine cannot make it give up.
        while (await Task.WhenAny(reply, Task.Delay(TimeSpan.FromMilliseconds(20))) != reply)
        {
            if (daemon.Clock.HasTimer(left => left.TotalSeconds is 1 or 2))
            {
                await daemon.PassAsync(seconds: 1);
            }
        }

        var outcome = (await reply)["tried"]!;
        return ((bool)outcome["worked"]!, outcome.Message!);
    }

    /// <summary>A setting's JSON and where it comes from, such as <c>0.3 page</c>.</summary>
    public static string Setting(this JsonNode listing, string key)
    {
        var setting = listing["settings"]![key]!;
        return $"{setting["value"]?.ToJsonString() ?? "null"} {setting["from"]}";
    }
}
