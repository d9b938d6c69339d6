namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class PhoneTimeTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ThePageSetsAnUnsetClockByItselfAndAWrongOneOnlyWhenAsked()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        daemon.SystemClock.SetWrongBy(TimeSpan.FromDays(-400));
        await daemon.RunAsync("recording = { start = \"boot\", min_free_mb = 1 }");
        await daemon.NextAsync("recording", recording => recording["file"] is not null);

        var opened = DateTimeOffset.UtcNow;
        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await Expect(phone["#toast"]).ToContainTextAsync("corrected the date of 1 recording");
        await Expect(phone["#clock-source"]).ToHaveTextAsync("From a phone");
        await Expect(phone["#recordings"]).ToContainTextAsync("No. 1");
        await Expect(phone["#recordings"]).Not.ToContainTextAsync("clock not set");
        Assert.InRange((await daemon.OkAsync("clock")).Time, opened, DateTimeOffset.UtcNow);

        await daemon.OkAsync("clock", """{"time":"2026-01-02T00:00:00Z"}""");
        await daemon.PassUntilAsync(Expect(phone["#clock-warning"]).ToContainTextAsync("not this phone’s"));
        await phone.AssertAccessibleAsync();
        await phone.UntilAnsweredAsync("request/clock", () => phone.PressAsync("Use this phone’s time"));
        Assert.True((await daemon.OkAsync("clock")).Time > opened);
        Assert.Empty(phone.Faults);
    }
}
