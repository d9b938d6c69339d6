using System.Text;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class FitTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ADeadElectrodeIsNamedWithItsPlace()
    {
        using var folder = new TempFolder();
        var recording = folder.Write("loose.csv", NoiseWithFlatT7());
        await using var daemon = new HostedDaemon { ServesPage = true, Source = recording };
        await daemon.RunAsync("source.rate_hz = 128");
        await daemon.PassAsync(seconds: 10);
        await using var phone = await chromium.OpenAsync(daemon, "#fit");
        await daemon.PassUntilAsync(ExpectAdviceAsync(phone));
        Assert.Empty(phone.Faults);
    }

    /// <summary>In this recording the eyes close at about 125 s.</summary>
    [Theory]
    [InlineData(116, "It responded")]
    [InlineData(30, "No clear rise")]
    public async Task ClosingTheEyesIsSeenInRealEegAndKeepingThemOpenIsNot(int startSecond, string outcome)
    {
        var recording = Prerequisite.Data("data/sittings/S07-s2.edf");
        await using var daemon = new HostedDaemon { ServesPage = true, Source = recording };
        await daemon.RunAsync();
        await daemon.PassAsync(startSecond);
        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await phone.UntilAnsweredAsync("signal", () => phone.GoToAsync("Fit"));
        await phone["#eyes-start"].ClickAsync();
        await daemon.PassAsync(seconds: 22);
        await Expect(phone["#eyes-title"]).ToHaveTextAsync(outcome);
        Assert.Equal(["Keep your eyes open.", "Close your eyes.", "Open your eyes."], await phone.SpokenAsync());
        Assert.Empty(phone.Faults);
    }

    private static async Task ExpectAdviceAsync(Phone phone)
    {
        await Expect(phone["#source"]).ToContainTextAsync("Replayed from a file");
        await Expect(phone["#fit-title"]).ToHaveTextAsync("Adjust T7");
        await Expect(phone["#fit-advice"]).ToContainTextAsync("above the left ear");
        await Expect(phone.Page.GetByRole(AriaRole.Img, new() { Name = "T7: no usable signal" }))
            .ToContainTextAsync("✕");
    }

    private static string NoiseWithFlatT7()
    {
        string[] electrodes = ["AF3", "F7", "T7", "O1", "O2", "T8", "F8", "AF4"];
        var random = new Random(1);
        var noise = new double[electrodes.Length];
        var text = new StringBuilder().AppendJoin(',', electrodes).Append('\n');
        for (var sample = 0; sample < 128 * 120; sample++)
        {
            for (var channel = 0; channel < electrodes.Length; channel++)
            {
                if (electrodes[channel] != "T7")
                {
                    noise[channel] = (0.9 * noise[channel]) + (20 * (random.NextDouble() - 0.5));
                }
            }

            text.AppendJoin(',', noise.Select(microvolts => $"{4200 + microvolts:0.00}")).Append('\n');
        }

        return text.ToString();
    }
}
