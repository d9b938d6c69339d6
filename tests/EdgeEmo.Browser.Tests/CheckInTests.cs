namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class CheckInTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task APoorMatchIsShownWithItsRemedyAndACheckInEndsIt()
    {
        await using var simulated = new HostedDaemon();
        await simulated.RunAsync();
        await simulated.CalibrateAsync("""{"seconds":10,"rest_seconds":0}""");
        await simulated.StopAsync();
        await using var daemon = new HostedDaemon
        {
            ServesPage = true,
            Source = Prerequisite.Data("data/dasps/S01.edf"),
            StateDir = simulated.StateDir,
        };
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await daemon.PassAsync(seconds: 25);
        await Expect(phone["#trust"]).ToHaveTextAsync("Poor match");
        await phone.AssertAccessibleAsync();

        await phone.UntilAnsweredAsync("request/checkin", () => phone["#live-checkin"].ClickAsync());
        await Expect(phone["#stage"]).ToBeVisibleAsync();
        await daemon.NextAsync("calibration", step => step.Phase == "done");
        await Expect(phone["#verdict-checkin"]).ToContainTextAsync("%");
        await Expect(phone["#verdict-advice"]).ToContainTextAsync("unlike the profile's");

        await phone.GoToAsync("Live");
        await daemon.NextAsync("state", state => (string?)state["match"] == "good");
        await Expect(phone["#match-remedy"]).ToBeHiddenAsync();
        Assert.Empty(phone.Faults);
    }

    [Theory]
    [InlineData("\"preset\":\"everyday\"", "Beat the clock,Breathe,Match colours")]
    [InlineData("\"labels\":[\"calm\",\"focused\",\"stressed\"]", "Feel calm,Feel focused,Feel stressed")]
    public async Task ANewSittingOffersACheckInThatAsksAsTheCalibrationDid(string kind, string expectedCues)
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await daemon.CalibrateAsync($$"""{{{kind}},"rounds":2,"seconds":8,"rest_seconds":0}""");
        await daemon.RunAsync();
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await daemon.PassAsync(seconds: 10);
        await Expect(phone["#sitting-offer"]).ToBeVisibleAsync();
        await phone.AssertAccessibleAsync();
        var cues = await phone.WatchAsync("#cue");
        await phone.UntilAnsweredAsync("request/checkin", () => phone["#sitting-checkin"].ClickAsync());
        await daemon.NextAsync("calibration", step => step.Phase == "done");
        await Expect(phone["#verdict-checkin"]).ToContainTextAsync("%");
        Assert.Equal(expectedCues.Split(','), (await cues()).Except(["Rest", "Learning…"]).Order());

        await phone.GoToAsync("Live");
        await daemon.NextAsync("state", HasEmotion);
        await Expect(phone["#confidence"]).ToContainTextAsync("confident");
        await Expect(phone["#sitting-offer"]).ToBeHiddenAsync();
        Assert.Empty(phone.Faults);
    }
}
