using System.Text.RegularExpressions;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed partial class CalibrationTests(Chromium.Shared chromium)
{
    private static readonly byte[] OnePixelGif = Convert.FromHexString(
        "47494638396101000100800000000000ffffff2c00000000010001000002024401003b"
    );

    /// <summary>One second, in 8 bits at 8 kHz.</summary>
    private static readonly byte[] SilentWav =
    [
        .. "RIFF"u8,
        .. BitConverter.GetBytes(8036),
        .. "WAVEfmt "u8,
        .. Convert.FromHexString("1000000001000100401f0000401f000001000800"),
        .. "data"u8,
        .. BitConverter.GetBytes(8000),
        .. Enumerable.Repeat<byte>(128, 8000),
    ];

    [Fact]
    public async Task AWearerFitsTheHeadsetAndCalibratesWithRatings()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        daemon.Store("media/Calm/lake.gif", OnePixelGif);
        daemon.Store("media/stressed/damaged.mp4", "not a video"u8.ToArray());
        await daemon.PassAsync(seconds: 10);
        await using var phone = await chromium.OpenAsync(daemon, "#fit");
        await daemon.PassUntilAsync(ExpectAGoodFitAsync(phone));

        await Expect(phone["#problem"]).ToContainTextAsync("Not calibrated yet");
        await phone["#problem-link"].ClickAsync();
        await phone["#plan-more summary"].ClickAsync();
        await phone["#plan-preset"].SelectOptionAsync(new SelectOptionValue { Label = "Recalled feelings" });
        await Expect(phone["#plan-labels"]).ToHaveValueAsync("calm, excited, sad, stressed");
        await phone["#plan-labels"].FillAsync("calm, <b>tense</b>");
        await phone.PressAsync("Start calibration");
        await Expect(phone["#toast"]).ToContainTextAsync("'<b>tense</b>' is not a valid name");

        await phone["#plan-labels"].FillAsync("calm, stressed");
        await phone["#plan-rounds"].FillAsync("2");
        await Expect(phone["#plan-warning"]).ToContainTextAsync("2 emotions need at least 6");
        await phone["#plan-seconds"].FillAsync("7");
        await phone["#plan-rest"].FillAsync("1");
        await phone["#plan-profile"].FillAsync("anna");
        await phone.Page.GetByLabel("Ask how I felt").CheckAsync();
        var cues = await phone.WatchAsync("#cue");
        var texts = await phone.WatchAsync("#cue-text");
        await phone.UntilAnsweredAsync("media", () => phone.PressAsync("Start calibration"));
        for (var trial = 1; trial <= 4; trial++)
        {
            await SitThroughTrialAsync(daemon, phone, trial);
            await RateByKeyboardAsync(phone, valence: 1 + (2 * trial));
        }

        await daemon.NextAsync("calibration", step => step.Phase == "done");
        await Expect(phone["#verdict-trust"]).ToHaveTextAsync("Unverified");
        await Expect(phone["#verdict-next"]).ToHaveTextAsync("Add 4 rounds");
        await Expect(phone["#verdict-advice"]).ToContainTextAsync("more rounds");
        await Expect(phone["#confusion tbody td"]).ToHaveCountAsync(4);
        Assert.Equal(
            ["Feel calm", "Feel stressed", "How did you feel?", "Learning…", "Rest"],
            (await cues()).Distinct().Order(StringComparer.Ordinal)
        );
        Assert.Contains(await texts(), text => text.StartsWith("Relive being late", StringComparison.Ordinal));
        Assert.Equal(1, await phone["#picture"].EvaluateAsync<int>("picture => picture.naturalWidth"));
        Assert.Equal(
            [new Rating(3, 2), new Rating(5, 2), new Rating(7, 2), new Rating(9, 2)],
            ProfileFile
                .Read(Path.Combine(daemon.StateDir, "profiles/anna.profile"))
                .Trials.Select(kept => kept.Rating!.Value)
        );

        await phone.GoToAsync("Live");
        await daemon.NextAsync("state", HasEmotion);
        await Expect(phone["#trust-text"]).ToContainTextAsync("not been shown to beat chance");

        await phone["#trust-remedy"].ClickAsync();
        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Add 4 rounds");
        await Expect(phone["#stage-step"]).ToHaveTextAsync("Round 1 of 4 · trial 1 of 8");
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task ACalibrationStartedElsewhereIsGuidedByRecallOrByMusicUntilItIsCancelled()
    {
        const string Request = """{"rest_seconds":0,"seconds":120,"labels":["穏やか","緊張"]}""";
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await daemon.NextAsync("state");
        await Expect(phone["#trust"]).ToHaveTextAsync("Uncalibrated");
        await daemon.OkAsync("calibrate", Request);
        await Expect(phone["#cross"]).ToBeVisibleAsync();
        await Expect(phone["#cue-text"]).ToContainTextAsync("Recall a time when you felt “");
        await Expect(phone["#countdown"]).ToHaveTextAsync("120 s");
        await daemon.PassAsync(seconds: 1);
        await Expect(phone["#countdown"]).ToHaveTextAsync("119 s");
        await phone.AssertAccessibleAsync();

        await phone.PressAsync("Cancel");
        await Expect(phone["#calibration-ended"]).ToContainTextAsync("cancelled");

        daemon.Store("media/穏やか/静.wav", SilentWav);
        daemon.Store("media/緊張/静.wav", SilentWav);
        await daemon.OkAsync("calibrate", Request);
        await daemon.PassUntilAsync(Expect(phone["#cue-text"]).ToContainTextAsync("Listen"));
        await Expect(phone["#music"]).ToHaveJSPropertyAsync("duration", 1);
        await Expect(phone["#music"]).ToHaveJSPropertyAsync("paused", false);
        await phone.PressAsync("Cancel");
        await Expect(phone["#music"]).ToHaveJSPropertyAsync("paused", true);
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task PicturesAndMusicAreAddedFromThePhoneWithinTheLimits()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("recording.min_free_mb = 1");
        await using var phone = await chromium.OpenAsync(daemon, "#calibrate");
        await phone["#plan-more summary"].ClickAsync();
        await phone["#plan-preset"].SelectOptionAsync(new SelectOptionValue { Label = "Recalled feelings" });
        var picker = await phone.Page.RunAndWaitForFileChooserAsync(() => phone.PressAsync("Add files for sad"));
        await picker.SetFilesAsync([
            new FilePayload
            {
                Name = "rain #1.gif",
                MimeType = "image/gif",
                Buffer = OnePixelGif,
            },
            new FilePayload
            {
                Name = "huge.gif",
                MimeType = "image/gif",
                Buffer = new byte[10_000_001],
            },
            new FilePayload
            {
                Name = "静.wav",
                MimeType = "audio/wav",
                Buffer = SilentWav,
            },
        ]);
        await Expect(phone["#toast"]).ToContainTextAsync("Added 2 files for sad. “huge.gif” is larger than 10 MB.");
        await Expect(phone["#media-labels .file span"]).ToHaveTextAsync(["rain -1.gif", "静.wav"]);
        Assert.Equal(SilentWav, File.ReadAllBytes(Path.Combine(daemon.StateDir, "media/sad/静.wav")));
        await phone.AssertAccessibleAsync();

        await phone.PressAsync("Remove 静.wav");
        await Expect(phone["#media-labels .file span"]).ToHaveTextAsync(["rain -1.gif"]);
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task TheVerdictSaysWhenMusclesCarriedIt()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await daemon.CalibrateAsync("""{"seconds":10,"rest_seconds":0}""");
        await daemon.StopAsync();
        var path = Path.Combine(daemon.StateDir, "profiles/default.profile");
        var profile = ProfileFile.Read(path);
        ProfileFile.Write(path, profile with { Report = profile.Report! with { CarriedBy = ["muscle"] } });
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon, "#calibrate");
        await Expect(phone["#verdict-title"]).ToContainTextAsync("apart, but partly by your muscles.");
        await Expect(phone["#verdict-carried"]).ToContainTextAsync("keep your jaw and forehead loose");
        await Expect(phone["#verdict-accuracy"]).ToBeHiddenAsync();
        await phone["#verdict summary"].ClickAsync();
        await Expect(phone["#verdict-accuracy"]).ToBeVisibleAsync();
        await phone.AssertAccessibleAsync();
    }

    private static async Task ExpectAGoodFitAsync(Phone phone)
    {
        await Expect(phone["#source"]).ToContainTextAsync("Simulated");
        await Expect(phone["#fit-title"]).ToHaveTextAsync("Good contact");
        await Expect(phone[".electrode"]).ToHaveCountAsync(14);
        await Expect(phone["#traces path"]).ToHaveCountAsync(14);
        await Expect(phone["#bands"]).ToContainTextAsync(AlphaPower());
    }

    private static async Task SitThroughTrialAsync(HostedDaemon daemon, Phone phone, int trial)
    {
        const string UntilFailed = "video => new Promise(end => (video.error ? end() : (video.onerror = () => end())))";
        var cue = await daemon.NextAsync("calibration", step => step.Phase == "trial");
        await Expect(phone["#stage-step"]).ToContainTextAsync($"trial {trial} of 4");
        await daemon.PassAsync(seconds: 1);

        // The trial goes on once the browser has loaded the picture, or given up on the video.
        if ((string?)cue["label"] == "calm")
        {
            await Expect(phone["#picture"]).ToHaveJSPropertyAsync("naturalWidth", 1);
        }
        else
        {
            await phone["#video"].EvaluateAsync(UntilFailed).WaitAsync(Wait.Deadline);
        }

        await daemon.NextAsync("calibration", step => step.Phase == "rating");
        await Expect(phone["#rating"]).ToBeVisibleAsync();
    }

    /// <summary>The first scale has the focus, and each scale starts at 1. The arousal given is 2.</summary>
    private static Task RateByKeyboardAsync(Phone phone, int valence) =>
        phone.UntilAnsweredAsync("request/rate", async () =>
        {
            string[] keys = [.. Enumerable.Repeat("ArrowRight", valence - 1), "Tab", "ArrowRight", "Tab", "Enter"];
            foreach (var key in keys)
            {
                await phone.Page.Keyboard.PressAsync(key);
            }
        });

    [GeneratedRegex(@"Alpha 8–13 Hz\d")]
    private static partial Regex AlphaPower();
}
