using System.Text.RegularExpressions;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class SettingsTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task APhoneMovesToMosquittoAndLightsALampWithNoFileEdited()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await using var phone = await OpenAsync(daemon, "Lights");
        await phone.PressAsync("Add a light");
        await phone["button:has-text('WLED lamp')"].ClickAsync();

        // A lamp cannot reach the default broker, so its form offers the remedy.
        await phone["summary:has-text('Use my house')"].ClickAsync();
        await FieldOf(phone, "Broker’s address").FillAsync($"127.0.0.1:{broker.Port}");
        await phone.PressAsync("Test");
        await Expect(phone[".outcome .good"]).ToHaveTextAsync($"Connected to {broker.Url} with no login.");
        await phone.AssertAccessibleAsync();
        await FieldOf(phone, "Broker’s address").PressAsync("Enter");
        await Expect(FieldOf(phone, "Broker’s address")).ToBeHiddenAsync();
        var since = daemon.Probe.Now;
        await daemon.Probe.JoinAsync(broker.Port);
        await daemon.Probe.WaitForAsync(DaemonRig.Prefix + "availability", message => message.Text == "online", since);

        await FieldOf(phone, "Topic").FillAsync("wled/#");
        await phone.PressAsync("Save");
        await Expect(FieldOf(phone, "Topic")).ToHaveAccessibleDescriptionAsync(new Regex("^'wled/#' is not a topic"));
        await Expect(FieldOf(phone, "Topic")).ToBeFocusedAsync();
        await FieldOf(phone, "Topic").FillAsync("wled/<b>");
        await phone.PressAsync("Try it");
        await daemon.PassUntilAsync(Expect(phone[".outcome .good:visible"]).ToContainTextAsync("red, green and blue"));
        Assert.Contains("[255,0,0]", daemon.Probe.On("wled/<b>/api")[0].Text);

        await phone.PressAsync("Save");
        await Expect(phone[".section .list small"]).ToHaveTextAsync("wled/<b>");
        await daemon.NextOnAsync("wled/<b>/api", message => (bool)message.Json["on"]!);
        since = daemon.Probe.Now;
        await phone.PressAsync("Edit WLED lamp, wled/<b>");
        await phone.PressAsync("Remove");
        await daemon.Probe.WaitForAsync("wled/<b>/api", message => !(bool)message.Json["on"]!, since);
        await Expect(phone[".section[open] > summary small"]).ToHaveTextAsync("None yet");
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task AFormShowsWhereEachValueComesFromAndStoresOnlyWhatChanged()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("[sampling]\nseconds = 20");
        await using var phone = await OpenAsync(daemon, "Questions");
        await Expect(phone[".source"]).ToHaveTextAsync(["Default", "config.toml, line 2", "Default"]);
        await FieldOf(phone, "Ask every (minutes)").FillAsync("0,5 - 40");
        await FieldOf(phone, "An answer describes (s)").FillAsync("soon");
        await phone.PressAsync("Save");
        await Expect(phone[".refusal:visible"])
            .ToContainTextAsync("This is the text 'soon', but must be a whole number");
        await phone.AssertAccessibleAsync();
        Assert.False(File.Exists(daemon.SettingsPath));

        await FieldOf(phone, "An answer describes (s)").FillAsync("10");
        await phone.PressAsync("Save");
        await Expect(phone[".source"]).ToHaveTextAsync(["Set hereReset", "Set hereReset", "Default"]);
        await Expect(phone[".section[open] > summary small"]).ToContainTextAsync("Every 0.5 to 40 min");
        await phone.PressAsync("Reset An answer describes (s)");
        await Expect(FieldOf(phone, "An answer describes (s)")).ToHaveValueAsync("20");
        Assert.Equal("[0.5,40] page", (await daemon.SettingsAsync()).Setting("sampling.every_minutes"));
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task EditingARuleKeepsItsOtherKeysAndAStripOfTheFileCanBeRemovedAndGotBack()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(
            """
            rule = [{ emotion = "sad", valence = [-1, -0.2], topic = "fan", payload = " 1 ", retain = true }]
            strip = { type = "WS2812", leds = 8, spi = "spidev9.9" }
            """
        );
        await using var phone = await OpenAsync(daemon, "Rules");
        await phone["button:text-is('Edit')"].ClickAsync();
        await FieldOf(phone, "stressed").CheckAsync();
        await phone["#settings-view .more > summary"].ClickAsync();
        await FieldOf(phone, "Arousal within").FillAsync("-0.5 to -0.1");
        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Save");
        await Expect(phone[".section .list b"]).ToContainTextAsync("While sad or stressed");
        Assert.Equal(
            """[{"arousal":[-0.5,-0.1],"emotion":["sad","stressed"],"payload":" 1 ","retain":true,"topic":"fan","""
                + """
                "valence":[-1,-0.2]}] page
                """,
            (await daemon.SettingsAsync()).Setting("rule")
        );

        await OpenSectionAsync(phone, "Lights");
        await phone.PressAsync("Try it: LED strip, WS2812, 8 LEDs");
        await Expect(phone[".outcome .bad"]).ToContainTextAsync("spidev9.9");
        await phone.PressAsync("Edit LED strip, WS2812, 8 LEDs");
        await phone.PressAsync("Remove");
        await phone.PressAsync("Reset the lights");
        await Expect(phone[".section .list b"]).ToHaveTextAsync("LED strip");
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task EverySectionFitsThePhoneAndANewColourReachesLive()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await using var phone = await OpenAsync(daemon, "Colours and brightness");
        await FieldOf(phone, "calm").FillAsync("#102030");
        await phone.PressAsync("Save");
        await Expect(phone["#plane-colors [fill='#102030']"]).ToHaveCountAsync(1);
        await phone.AssertAccessibleAsync();
        foreach (var section in (string[])["Pins", "Button", "Recording"])
        {
            await OpenSectionAsync(phone, section);
            await phone.AssertAccessibleAsync();
        }

        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task WithoutTheLinkItSaysWhereToGetIt()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon, "#settings");
        await Expect(phone["#settings-problem"]).ToContainTextAsync("sudo edgeemo page");
        await Expect(phone["#settings-sections"]).ToBeHiddenAsync();
        Assert.Empty(phone.Faults);
    }

    private static ILocator FieldOf(Phone phone, string label) =>
        phone["#settings-view"].GetByLabel(label, new() { Exact = true });

    private static async Task OpenSectionAsync(Phone phone, string title)
    {
        await phone[$".section h2:text-is('{title}')"].ClickAsync();
        await Expect(phone[$".section:has(h2:text-is('{title}')) > .stack"]).ToBeVisibleAsync();
    }

    private async Task<Phone> OpenAsync(HostedDaemon daemon, string section)
    {
        var phone = await chromium.OpenAsync(daemon, $"?token={daemon.Token}#settings");
        await OpenSectionAsync(phone, section);
        return phone;
    }
}
