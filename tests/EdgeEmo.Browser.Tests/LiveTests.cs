using System.Text.RegularExpressions;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed partial class LiveTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ACalibratedWearerSeesTheEmotionAndTheAvatarAndRunsARace()
    {
        using var daemon = await PageDaemon.StartAsync(speed: 25);
        Assert.Equal(
            "verified",
            (string?)(await daemon.Daemon.CalibrateAsync("""{"seconds":10,"rest_seconds":1}"""))["report"]!["trust"]
        );
        await using var phone = await chromium.OpenAsync(daemon.Url + "#live");
        await Expect(phone["#trust"]).ToHaveTextAsync("Verified");
        await Expect(phone["#emotion"]).ToHaveTextAsync(CalibratedEmotion());
        await Expect(phone["#confidence"]).ToContainTextAsync("confident");
        await Expect(phone["#plane-point"]).ToBeVisibleAsync();
        await Expect(phone["#trail line"].Last).ToBeAttachedAsync();

        // The calibration ended before the page opened, so its lane can only have come from the daemon.
        await Expect(phone["#timeline"]).ToContainTextAsync("No answer");
        await phone.PressAsync("Calm");
        await daemon.Daemon.WaitForAsync("status", status => (int)status["trials"]! == 13);

        await phone.GoToAsync("Avatar");
        await Expect(phone["#expressions li"])
            .ToHaveTextAsync(["Sad", "Frustrated", "Fear", "Satisfied", "Pleasant", "Happy"]);
        await phone.Page.GetByLabel("Play happy or sad music").CheckAsync();
        foreach (var (emotion, expression) in new[] { ("Excited", "Happy"), ("Sad", "Sad") })
        {
            await phone[
                $"#avatar-view:has(#avatar-emotion:text-is('{emotion}')) [aria-current=true]:text-is('{expression}')"
            ]
                .WaitForAsync();
        }

        await phone.GoToAsync("Run");
        var distances = await phone.WatchAsync("#distance");
        await phone.PressAsync("Start");
        await Expect(phone["#run-message"]).ToContainTextAsync("That is a new best!");
        var metres = (await distances()).Select(text => int.Parse(text[..^2])).Prepend(0).ToList();
        var strides = metres.Zip(metres.Skip(1), (before, after) => after - before);
        var speeds = daemon
            .Daemon.Heard("state")
            .Select(state => (int?)state["happiness"])
            .OfType<int>()
            .Select(SpeedAt);
        Assert.Equal(60, strides.Count());
        Assert.Contains(string.Concat(strides), string.Concat(speeds));

        await phone.Page.ReloadAsync();
        await Expect(phone["#best"]).ToHaveTextAsync($"{metres[^1]} m");
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task EveryViewIsAccessibleInLightAndDark()
    {
        using var daemon = await PageDaemon.StartAsync(speed: 100);
        await daemon.Daemon.CalibrateAsync("""{"seconds":6,"rest_seconds":0}""");
        await daemon.RestartAsync(speed: 1);
        await using var phone = await chromium.OpenAsync(daemon.Url);
        await Expect(phone[".electrode"]).ToHaveCountAsync(14);
        foreach (var view in await phone["nav a"].AllTextContentsAsync())
        {
            await phone.GoToAsync(view);
            await phone.AssertAccessibleAsync();
        }

        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task ThePageSaysWhenTheDaemonIsGoneAndComesBackWithItsToken()
    {
        using var daemon = await PageDaemon.StartAsync("web.hosts = [\"eeg.example\"]", speed: 10);
        var token = File.ReadAllText(Path.Combine(daemon.Daemon.StateDir, "page-token")).Trim();
        await using var phone = await chromium.OpenAsync($"{daemon.Url}?token={token}#live");
        await Expect(phone["#plane-band"]).Not.ToHaveAttributeAsync("hidden", "");
        await Expect(phone["#plane-point"]).ToBeHiddenAsync();
        await Expect(phone.Page).ToHaveURLAsync(daemon.Url + "#live");

        daemon.Daemon.Process.Kill();
        await Expect(phone["#offline"]).ToBeVisibleAsync();
        await Expect(phone["#emotion"]).ToHaveTextAsync("No answer");

        await daemon.RestartAsync();
        await Expect(phone["#offline"]).ToBeHiddenAsync();
        await Expect(phone["#emotion"]).Not.ToHaveTextAsync("No answer");
        Assert.All(phone.Faults, fault => Assert.Contains("net::ERR_", fault));
    }

    private static int SpeedAt(int happiness) =>
        happiness switch
        {
            -3 => 1,
            -2 => 2,
            -1 => 3,
            1 => 5,
            2 => 7,
            _ => 9,
        };

    [GeneratedRegex("^(Calm|Excited|Sad|Stressed)$")]
    private static partial Regex CalibratedEmotion();
}
