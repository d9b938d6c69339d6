namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class StudyTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task AStudyIsRecordedMarkedRatedDownloadedAndDeleted()
    {
        const string Marker = "<img src=x onerror=alert(1)>";
        using var daemon = await PageDaemon.StartAsync(
            "recording.min_free_mb = 1\n[sampling]\nevery_minutes = 0.2\nseconds = 5",
            speed: 5
        );
        var folder = Path.Combine(daemon.Daemon.StateDir, "recordings");
        await using var phone = await chromium.OpenAsync(daemon.Url + "#study");
        await phone.PressAsync("Start recording");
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
        await Expect(phone["#recordings .danger"]).ToBeVisibleAsync();
        Assert.Contains(
            ",9,1",
            await daemon.Http.GetStringAsync(
                await phone["#recordings a[download='trials.csv']"].GetAttributeAsync("href")
            )
        );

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
            Assert.Equal(404, (int)(await daemon.Http.GetAsync($"recordings/{name}")).StatusCode);
        }

        await phone["#recordings .danger"].PressAsync("Enter");
        await Wait.UntilAsync(() => !File.Exists(stored), "the recording to be deleted");
        Assert.Empty(phone.Faults);
    }

    [Fact]
    public async Task ProfilesAreSwitchedAndDeletedAndTheDaemonIsPaused()
    {
        using var daemon = await PageDaemon.StartAsync(
            "commands.allow = [\"calibrate\", \"profile\", \"pause\", \"resume\"]",
            speed: 30
        );
        foreach (var profile in (string[])["anna", "ben"])
        {
            await daemon.Daemon.CalibrateAsync(
                $$"""{"profile":"{{profile}}","labels":["calm","sad"],"rounds":2,"seconds":6,"rest_seconds":0}"""
            );
        }

        await using var phone = await chromium.OpenAsync(daemon.Url + "#study");
        await phone.PressAsync("Use anna");
        await Expect(phone["#profiles li:has-text('anna')"]).ToContainTextAsync("In use");
        await phone.PressAsync("Delete ben");
        await Expect(phone["#profiles li"]).ToHaveCountAsync(1);
        await Expect(phone["#record"]).ToBeDisabledAsync();

        await phone.PressAsync("Pause everything");
        await daemon.Daemon.NextAsync("state", state => (string?)state["reason"] == "paused");
        await phone.PressAsync("Resume");
        await Expect(phone["#paused"]).ToBeHiddenAsync();
        Assert.Empty(phone.Faults);
    }
}
