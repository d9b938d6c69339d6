using System.Text.RegularExpressions;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed partial class FirstRunTests(Chromium.Shared chromium)
{
    /// <summary>In one step with the page, so that no beat falls between reading an item and answering it.</summary>
    private const string AnswerTheSumWrongly = """
        () => {
          const [first, sign, second, , shown] = document.getElementById('task-item').textContent.split(/\s/);
          const result = { '+': +first + +second, '−': first - second, '×': first * second }[sign];
          document.getElementById(result === +shown ? 'task-right' : 'task-left').click();
          return document.getElementById('task-note').textContent;
        }
        """;

    [Fact]
    public async Task APhoneGoesFromAnEmptyStateFolderToAVerifiedProfileAndALitLamp()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync($"web.hosts = ['{Chromium.PlainHost}']");
        await daemon.PassAsync(seconds: 10);
        await using var phone = await chromium.OpenAsync(daemon, $"?token={daemon.Token}", overPlainHttp: true);
        Assert.False(await phone.Page.EvaluateAsync<bool>("'wakeLock' in navigator"));

        await NameAndFitAsync(daemon, phone);
        await CalibrateAsync(daemon, phone);
        await phone.PressAsync("Choose a light");
        await ChooseALampAsync(daemon, phone, broker);

        // The simulated wearer goes through the three states, and the lamp is red for stress.
        await daemon.NextAsync("state", state => (string?)state["emotion"] == "stressed" && state.Trust == "verified");
        await daemon.NextOnAsync("wled/desk/api", command => Red().IsMatch(command.Text));
        await Expect(phone["#live-wearer"]).ToHaveTextAsync("Anna-Lee");
        await Expect(phone["#trust"]).ToHaveTextAsync("Verified");
        await Expect(phone["#tour"]).ToBeHiddenAsync();
        await Expect(phone["#problem"]).ToBeHiddenAsync();
        await Expect(phone["#sitting-offer"]).ToBeHiddenAsync();
        await phone.AssertAccessibleAsync();
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task TheSetUpOutlastsAReloadAndADetourAndStaysAwayOnceLeft()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon);
        await phone.PressAsync("Skip");
        await phone.Page.ReloadAsync();
        await Expect(phone["#tour-count"]).ToHaveTextAsync("Step 2 of 5");
        await phone.GoToAsync("Study");
        await phone.PressAsync("Go on");
        await Expect(phone["#contact-card"]).ToBeVisibleAsync();

        await phone.PressAsync("Leave set-up");
        await phone.Page.GotoAsync(daemon.Page.Url);
        await Expect(phone["#wearer-card"]).ToBeVisibleAsync();
        await Expect(phone["#tour"]).ToBeHiddenAsync();
        await phone.PressAsync("Lead me through the set-up");
        await Expect(phone["#hello"]).ToBeVisibleAsync();
    }

    private static async Task NameAndFitAsync(HostedDaemon daemon, Phone phone)
    {
        await phone["#hello-name"].FillAsync("Anna Lee ");
        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Continue");
        await daemon.PassUntilAsync(Expect(phone["#tour-next"]).ToHaveTextAsync("Next"));
        await Expect(phone["#fit-title"]).ToHaveTextAsync("Good contact");
        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Next");

        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Start");
        await daemon.PassAsync(seconds: 20);
        await daemon.PassUntilAsync(Expect(phone["#eyes-title"]).ToContainTextAsync("simulator"));
        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Next");
    }

    private static async Task CalibrateAsync(HostedDaemon daemon, Phone phone)
    {
        await Expect(phone["#plan-about"]).ToContainTextAsync("About 7 min");
        await Expect(phone["#plan-rounds"]).ToBeHiddenAsync();
        await phone.AssertAccessibleAsync();
        await phone.UntilAnsweredAsync("request/calibrate", () => phone.PressAsync("Start calibration"));
        await Expect(phone["#cue"]).ToHaveTextAsync("Rest");
        await phone.Page.WaitForFunctionAsync("(({ currentTime, muted }) => currentTime > 0 && !muted)(awake)");
        await phone.AssertAccessibleAsync();

        var places = new HashSet<(float Disc, float Buttons)>();
        for (var trial = 1; trial <= 3; trial++)
        {
            var cue = await daemon.NextAsync("calibration", step =>
                step.Phase == "trial" && (int?)step["trial"] == trial
            );
            await ExpectTaskAsync(phone, (string)cue["task"]!);
            var (disc, buttons) = (
                await phone["#task"].BoundingBoxAsync(),
                await phone["#task-answers"].BoundingBoxAsync()
            );
            places.Add((disc!.Y, buttons!.Y));
            await Expect(phone["#task-answers"]).ToBeInViewportAsync(new() { Ratio = 1 });
            await phone.AssertAccessibleAsync();
        }

        // Eyes and thumbs have the same places in all three tasks.
        Assert.Single(places);
        for (var round = 3; round <= 5; round++)
        {
            await daemon.NextAsync("calibration", step => (int?)step["round"] == round);
        }

        await daemon.NextAsync("calibration", step => step.Phase == "done");
        await Expect(phone["#verdict-title"]).ToContainTextAsync("EdgeEmo can tell calm, focused and stressed apart");
        await Expect(phone["#awake"]).ToHaveJSPropertyAsync("paused", true);
        var spoken = await phone.SpokenAsync();
        Assert.Equal((15, 5), (spoken.Count("Begin.".Equals), spoken.Count("Rest. Next: Breathe.".Equals)));
        await phone.AssertAccessibleAsync();
    }

    private static async Task ExpectTaskAsync(Phone phone, string task)
    {
        var item = task switch
        {
            "breathing" => "^(In|Out) [12]$",
            "stroop" => "^(RED|BLUE|YELLOW|WHITE)$",
            _ => @"^\d+ [+−×] \d+\s= \d+$",
        };
        await Expect(phone["#task-item:visible"]).ToHaveTextAsync(new Regex(item));
        if (task == "arithmetic")
        {
            Assert.Equal("Wrong", await phone.Page.EvaluateAsync<string>(AnswerTheSumWrongly));
            await Expect(phone["#task-note"]).ToHaveTextAsync("Too slow");
        }
    }

    private static async Task ChooseALampAsync(HostedDaemon daemon, Phone phone, Mosquitto broker)
    {
        ILocator FieldOf(string label) => phone["#light-card"].GetByLabel(label, new() { Exact = true });

        await Expect(phone["button:has-text('WLED lamp')"]).ToBeVisibleAsync();
        await phone.AssertAccessibleAsync();
        await phone["button:has-text('WLED lamp')"].ClickAsync();
        await phone.AssertAccessibleAsync();
        await phone["summary:has-text('Use my house')"].ClickAsync();
        await FieldOf("Broker’s address").FillAsync($"127.0.0.1:{broker.Port}");
        await FieldOf("Broker’s address").PressAsync("Enter");
        await Expect(FieldOf("Broker’s address")).ToBeHiddenAsync();
        var since = daemon.Probe.Now;
        await daemon.Probe.JoinAsync(broker.Port);
        await daemon.Probe.WaitForAsync(DaemonRig.Prefix + "availability", message => message.Text == "online", since);
        await FieldOf("Topic").FillAsync("wled/desk");
        await phone.PressAsync("Save");
        await Expect(phone["#toast"]).ToContainTextAsync("All set");
    }

    [GeneratedRegex(@"\[(2\d\d|1[89]\d),\d\d?,\d\d?\]")]
    private static partial Regex Red();
}
