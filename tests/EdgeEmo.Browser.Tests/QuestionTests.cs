namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class QuestionTests(Chromium.Shared chromium)
{
    private const string Config = """
        recording = { start = 'boot', min_free_mb = 1 }
        sampling = { every_minutes = 0.2, seconds = 5, answer_minutes = 0.9 }
        """;

    // The page's clock stands still as the daemon's does. Notes and vibrations are counted on their way out.
    private const string Listen = """
        performance.now = () => 0;
        window.notes = 0;
        window.vibrations = 0;
        const start = OscillatorNode.prototype.start;
        OscillatorNode.prototype.start = function (when) { notes++; start.call(this, when); };
        const vibrate = Navigator.prototype.vibrate;
        Navigator.prototype.vibrate = function (pattern) { vibrations++; return vibrate.call(this, pattern); };
        """;

    private const string Hide = """
        Object.defineProperty(document, 'hidden', { value: true });
        document.dispatchEvent(new Event('visibilitychange'));
        """;

    private const int NotesInTune = 6;
    private const int UntilAskedSeconds = 16;

    [Fact]
    public async Task AQuestionRingsCountsDownOverAReloadAndRemindsAHiddenTab()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(Config);
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await phone.Page.AddInitScriptAsync(Listen);
        await ReloadAsync(phone);
        await AllowSoundAsync(phone);

        await daemon.PassAsync(UntilAskedSeconds);
        await Expect(phone["#prompt"]).ToBeVisibleAsync();
        Assert.Equal((NotesInTune, 1), await SignalsAsync(phone));
        await Expect(phone.Page).ToHaveTitleAsync("Question · Live · EdgeEmo");

        var secondsLeft = await SecondsLeftAfterReloadAsync(phone);
        Assert.InRange(secondsLeft, 50, 54);
        await daemon.PassAsync(seconds: 10);
        await Expect(phone["#emotion"]).Not.ToBeEmptyAsync();
        await phone.AssertAccessibleAsync();
        Assert.Equal(secondsLeft - 10, await SecondsLeftAfterReloadAsync(phone));
        await AllowSoundAsync(phone);
        Assert.Equal((0, 0), await SignalsAsync(phone));

        await phone.Page.EvaluateAsync(Hide);
        await daemon.PassAsync(seconds: 18);
        await Expect(phone["#prompt-left"]).ToContainTextAsync("Reminder");
        Assert.Equal((NotesInTune, 0), await SignalsAsync(phone));
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task AHalfGivenAnswerEndsWithItsWearerAndAPhoneThatCannotVibrateSaysSo()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(Config);
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await phone.Page.AddInitScriptAsync("delete Navigator.prototype.vibrate");
        await ReloadAsync(phone);
        await AllowSoundAsync(phone);
        await Expect(phone["#bell"]).ToContainTextAsync("This browser cannot vibrate");
        await phone.PressAsync("Try the signal");
        await daemon.PassAsync(UntilAskedSeconds);
        await phone["#prompt"].GetByLabel("9, Very pleasant").CheckAsync();

        await daemon.OkAsync("wearer", """{"name":"ben"}""");

        await Expect(phone["#toast"]).ToContainTextAsync("ended before you sent your answer");
        await daemon.PassAsync(UntilAskedSeconds);
        await Expect(phone["#prompt"]).ToBeVisibleAsync();
        await Expect(phone["#prompt :checked"]).ToHaveCountAsync(0);
        await phone.PressAsync("Not now");
        await Expect(phone["#prompt"]).ToBeHiddenAsync();
        Assert.Empty(phone.Faults);
    }

    private static Task ReloadAsync(Phone phone) => phone.UntilAnsweredAsync("events", () => phone.Page.ReloadAsync());

    private static async Task<int> SecondsLeftAfterReloadAsync(Phone phone)
    {
        await ReloadAsync(phone);
        await Expect(phone["#prompt"]).ToBeVisibleAsync();
        var text = await phone["#prompt-left"].InnerTextAsync();
        Assert.Matches(@"^0:\d\d left$", text);
        return int.Parse(text[2..4]);
    }

    private static async Task AllowSoundAsync(Phone phone)
    {
        await phone.Page.GetByText("Questions are silent").ClickAsync();
        await Expect(phone["#bell-summary"]).ToContainTextAsync("Questions ring");
    }

    private static async Task<(int Notes, int Vibrations)> SignalsAsync(Phone phone) =>
        (await phone.Page.EvaluateAsync<int>("notes"), await phone.Page.EvaluateAsync<int>("vibrations"));
}
