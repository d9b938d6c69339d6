using System.Text.RegularExpressions;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed partial class LiveTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ACalibratedWearerSeesTheEmotionAndTheAvatarAndRunsARace()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        var outcome = await daemon.CalibrateAsync("""{"seconds":10,"rest_seconds":1}""");
        Assert.Equal("verified", outcome["report"]!.Trust);
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await daemon.NextAsync("state", HasEmotion);
        await daemon.PassAsync(seconds: 5);
        await Expect(phone["#trust"]).ToHaveTextAsync("Verified");
        await Expect(phone["#emotion"]).ToHaveTextAsync(CalibratedEmotion());
        await Expect(phone["#confidence"]).ToContainTextAsync("confident");
        await Expect(phone["#plane-point"]).ToBeVisibleAsync();
        await Expect(phone["#trail line"].Last).ToBeAttachedAsync();

        // The calibration ended before the page opened, so its lane can only have come from the daemon.
        await Expect(phone["#timeline"]).ToContainTextAsync("No answer");
        await phone.PressAsync("Calm");
        await daemon.WaitForAsync("status", status => (int)status["trials"]! == 13);

        await WatchTheAvatarAsync(daemon, phone);
        await RunARaceAsync(daemon, phone);
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task EveryViewIsAccessibleInLightAndDark()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await daemon.CalibrateAsync("""{"seconds":6,"rest_seconds":0}""");
        await daemon.NextAsync("state", HasEmotion);
        await using var phone = await chromium.OpenAsync(daemon, "#fit");
        await daemon.PassUntilAsync(Expect(phone["#traces path"]).ToHaveCountAsync(14));
        await Expect(phone[".electrode"]).ToHaveCountAsync(14);
        foreach (var view in await phone["nav a"].AllTextContentsAsync())
        {
            await phone.GoToAsync(view);
            await daemon.PassAsync(seconds: 1);
            await phone.AssertAccessibleAsync();
        }

        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task ThePageSaysWhenTheDaemonIsGoneAndComesBackWithItsToken()
    {
        // The real program, since only a process can be killed.
        using var daemon = new TestDaemon { ServesPage = true };
        Task StartAsync() => daemon.RunAsync("web.hosts = ['eeg.example']", "--source", "sim", "--speed", "10");
        await StartAsync();
        var token = File.ReadAllText(Path.Combine(daemon.StateDir, "page-token")).Trim();
        await using var phone = await chromium.OpenAsync(daemon, $"?token={token}#live");
        await Expect(phone["#plane-band"]).Not.ToHaveAttributeAsync("hidden", "");
        await Expect(phone["#plane-point"]).ToBeHiddenAsync();
        await Expect(phone.Page).ToHaveURLAsync(daemon.Page.Url + "#live");

        daemon.Process.Kill();
        await Expect(phone["#offline"]).ToBeVisibleAsync();
        await Expect(phone["#emotion"]).ToHaveTextAsync("No answer");

        await StartAsync();
        await Expect(phone["#offline"]).ToBeHiddenAsync();
        await Expect(phone["#emotion"]).Not.ToHaveTextAsync("No answer");
        Assert.All(phone.Faults, fault => Assert.Contains("net::ERR_", fault));
    }

    private static async Task WatchTheAvatarAsync(HostedDaemon daemon, Phone phone)
    {
        await phone.GoToAsync("Avatar");
        await Expect(phone["#expressions li"])
            .ToHaveTextAsync(["Sad", "Frustrated", "Fear", "Satisfied", "Pleasant", "Happy"]);
        await phone.Page.GetByLabel("Play happy or sad music").CheckAsync();
        foreach (var (emotion, expression) in new[] { ("Excited", "Happy"), ("Sad", "Sad") })
        {
            var label = emotion.ToLowerInvariant();
            await daemon.NextAsync("state", state => state.Emotion == label && (double?)state["confidence"] > 0.8);
            await Expect(phone["#avatar-emotion"]).ToHaveTextAsync(emotion);
            await Expect(phone["#avatar-view [aria-current=true]"]).ToHaveTextAsync(expression);
        }
    }

    private static async Task RunARaceAsync(HostedDaemon daemon, Phone phone)
    {
        const int RaceSeconds = 60;
        const int LegSeconds = 15;
        await phone.GoToAsync("Run");
        var distances = await phone.WatchAsync("#distance");
        await phone.PressAsync("Start");

        // In legs, since the daemon drops states for a page that has fallen far behind.
        var since = daemon.Probe.Now;
        for (var passed = 0; passed < RaceSeconds; passed += LegSeconds)
        {
            await daemon.PassAsync(LegSeconds);
            var secondsRun = daemon.Heard("state", since).Count(state => state["happiness"] is not null);
            var atMostTheRest = string.Join('|', Enumerable.Range(0, RaceSeconds - secondsRun + 1));
            await Expect(phone["#time-left"]).ToHaveTextAsync(new Regex($"^({atMostTheRest}) s$"));
        }

        await daemon.PassUntilAsync(Expect(phone["#run-message"]).ToContainTextAsync("That is a new best!"));

        var metres = (await distances()).Select(text => int.Parse(text.Replace(" m", ""))).Prepend(0).ToList();
        var strides = metres.Zip(metres.Skip(1), (before, after) => after - before);
        var speeds = daemon.Heard("state").Select(state => (int?)state["happiness"]).OfType<int>().Select(SpeedAt);
        Assert.Equal(RaceSeconds, strides.Count());
        Assert.Contains(string.Concat(strides), string.Concat(speeds));

        await phone.Page.ReloadAsync();
        await daemon.PassUntilAsync(Expect(phone["#best"]).ToHaveTextAsync($"{metres[^1]} m"));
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
