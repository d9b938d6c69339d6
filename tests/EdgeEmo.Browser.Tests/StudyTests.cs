namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class StudyTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task AStudyIsRecordedMarkedRatedDownloadedAndDeleted()
    {
        const string Marker = "<img src=x onerror=alert(1)>";
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("recording.min_free_mb = 1\nsampling = { every_minutes = 0.2, seconds = 5 }");
        var folder = Path.Combine(daemon.StateDir, "recordings");
        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await phone.UntilAnsweredAsync("request/record", () => phone.PressAsync("Start recording"));
        await daemon.NextAsync("question", question => question["id"] is not null);
        await Expect(phone["#recording-lamp"]).ToBeVisibleAsync();

        await Expect(phone["#prompt"]).ToBeVisibleAsync();
        await phone.AssertAccessibleAsync();
        await phone["#prompt"].GetByLabel("9, Very pleasant").CheckAsync();
        await phone["#prompt"].GetByLabel("1, Very calm").CheckAsync();
        await phone.PressAsync("Send answer");
        await Expect(phone["#toast"]).ToContainTextAsync("Your answer is stored");

        await phone["#mark-text"].FillAsync(Marker);
        await phone["#mark-text"].PressAsync("Enter");
        await Expect(phone["#toast"]).ToHaveTextAsync($"Marked “{Marker}”.");
        await phone["#record"].PressAsync("Enter");
        await daemon.PassUntilAsync(Expect(phone["#recordings .danger"]).ToBeVisibleAsync());
        var trials = await phone["#recordings a[download='trials.csv']"].GetAttributeAsync("href");
        Assert.Contains(",9,1", await daemon.Page.GetAsync(trials!).TextAsync());

        var download = await phone.Page.RunAndWaitForDownloadAsync(() =>
            phone.Page.GetByText("EEG (EDF)").PressAsync("Enter")
        );
        var stored = Path.Combine(folder, download.SuggestedFilename);
        Assert.Equal(File.ReadAllBytes(stored), File.ReadAllBytes(await download.PathAsync()));
        Assert.Contains(Marker, File.ReadAllText(stored));

        File.CreateSymbolicLink(Path.Combine(folder, "000099_20260101T000000Z.edf"), daemon.Store("private", [1]));
        daemon.Store("recordings/notes.txt", [1]);
        foreach (var name in (string[])["000099_20260101T000000Z.edf", "notes.txt", "..%2Fprivate"])
        {
            Assert.Equal(404, await daemon.Page.GetAsync($"recordings/{name}").StatusAsync());
        }

        await phone.Page.RunAndWaitForResponseAsync(
            () => phone["#recordings .danger"].PressAsync("Enter"),
            response => response.Request.PostData?.Contains("delete") == true
        );
        Assert.False(File.Exists(stored));
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task AWearerIsChosenAndRenamedAndTheirMistakesAreUndone()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon, "#fit");
        foreach (var (name, button) in new[] { ("ana", "New"), ("anna", "Rename") })
        {
            await phone["#wearer-name"].FillAsync(name);
            await phone.PressAsync(button);
            await Expect(phone["#toast"]).ToContainTextAsync($"Hello, {name}.");
        }

        await phone.AssertAccessibleAsync();
        await daemon.PassAsync(seconds: 31);
        await phone["nav a[href='#live']"].ClickAsync();
        await daemon.OkAsync("label", """{"label":"sda"}""");
        await phone["#other-label"].FillAsync("clam");
        await phone.PressAsync("Add");
        await phone.PressAsync("Undo “clam”");
        await Expect(phone["#undo"]).ToBeHiddenAsync();

        await phone["nav a[href='#study']"].ClickAsync();
        await Expect(phone["#trials li"]).ToHaveCountAsync(1);
        await phone.PressAsync("Remove sda");
        await Expect(phone["#trials-card"]).ToBeHiddenAsync();

        await phone["nav a[href='#fit']"].ClickAsync();
        await phone.PressAsync("Guest");
        await Expect(phone["#wearer-lamp"]).ToHaveTextAsync("Guest");
        await Expect(phone["#wearers button"]).ToHaveTextAsync(["anna", "Guest"]);
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task ProfilesAreSwitchedAndDeletedAndTheDaemonIsPaused()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("commands.allow = ['calibrate', 'profile', 'pause', 'resume']");
        foreach (var profile in (string[])["anna", "ben"])
        {
            await daemon.CalibrateAsync(
                $$"""{"profile":"{{profile}}","labels":["calm","sad"],"rounds":2,"seconds":6,"rest_seconds":0}"""
            );
        }

        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await phone.PressAsync("Use anna");
        await Expect(phone["#profiles li:has-text('anna')"]).ToContainTextAsync("In use");
        await phone.PressAsync("Delete ben");
        await Expect(phone["#profiles li"]).ToHaveCountAsync(1);
        await Expect(phone["#record"]).ToBeDisabledAsync();

        await phone.UntilAnsweredAsync("request/pause", () => phone.PressAsync("Pause everything"));
        await daemon.NextAsync("state", state => state.Reason == "paused");
        await phone.PressAsync("Resume");
        await Expect(phone["#paused"]).ToBeHiddenAsync();
        Assert.Empty(phone.Faults);
    }
}
