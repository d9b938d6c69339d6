namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class ParticipantsTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ABadSittingAndASlipInANameAreShownAndAParticipantIsWithdrawn()
    {
        using var folder = new TempFolder();
        var flatLine = string.Concat(Enumerable.Repeat("4200,4200,4200,4200\n", 128 * 6));
        await using var daemon = new HostedDaemon
        {
            ServesPage = true,
            Source = folder.Write("unworn.csv", $"Sample rate = 128\nAF3,F3,F4,AF4\n{flatLine}"),
        };
        await daemon.RunAsync("recording = { start = 'boot', min_free_mb = 1 }");
        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await phone.AddAsync("P01");
        await daemon.PassAsync(seconds: 8);
        await phone.AddAsync("P02");
        await Expect(phone.Participant("P01")).ToContainTextAsync("Only 0 % of the latest recording is usable");
        await Expect(phone["#recordings li"]).ToContainTextAsync("P01 · ");

        // The limit on requests counts by the daemon's clock. The replay has ended, so nothing more is recorded.
        await daemon.PassAsync(seconds: 1);
        await phone.TryAddingAsync("p 01");
        await Expect(phone["#toast"]).ToContainTextAsync("'p-01' is too like 'P01'");
        await phone.GoToAsync("Fit");
        await phone["#wearer-name"].FillAsync("P_02");
        await phone.PressAsync("New");
        await Expect(phone["#toast"]).ToContainTextAsync("BIDS would spell it like “P02”");
        await phone.GoToAsync("Study");
        await Expect(phone.Participant("P_02")).ToContainTextAsync("No consent noted");
        await phone.AssertAccessibleAsync();
        await daemon.PassAsync(seconds: 1);
        await phone.PressAsync("Switch to P01");
        await Expect(phone["#participants li > b"]).ToHaveTextAsync(["P02", "P01"]);

        var question = new TaskCompletionSource<string>();
        phone.Page.Dialog += (_, dialog) => question.TrySetResult(dialog.Message);
        await phone.Page.EvaluateAsync("localStorage.setItem('best/test/file/P01', '120')");
        await daemon.PassAsync(seconds: 1);
        await phone.PressAsync("Withdraw P01");
        Assert.Contains("a USB stick, a remote server) are not reached", await question.Task.WaitAsync(Wait.Deadline));
        await Expect(phone["#withdrawn"]).ToContainTextAsync("“P01” is withdrawn, with 1 recording. Recording is off");
        await Expect(phone["#participants li > b"]).ToHaveTextAsync(["P02"]);
        await Expect(phone["#recordings"]).ToHaveTextAsync("None yet.");
        await phone.AssertAccessibleAsync();
        Assert.Equal(0, await phone.Page.EvaluateAsync<int>("localStorage.length"));
        Assert.Empty(phone.Faults);
    }
}
