namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class FitTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ADeadElectrodeIsNamedWithItsPlace()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        string[] names = ["AF3", "F7", "T7", "O1", "O2", "T8", "F8", "AF4"];
        var levels = new double[names.Length];
        var rows = Enumerable
            .Range(0, 128 * 120)
            .Select(_ =>
                string.Join(
                    ',',
                    names.Select(
                        (name, channel) =>
                            name == "T7"
                                ? "4200"
                                : $"{4200 + (levels[channel] = (0.9 * levels[channel]) + (20 * (random.NextDouble() - 0.5))):0.00}"
                    )
                )
            );
        var recording = folder.Write("loose.csv", string.Join('\n', rows.Prepend(string.Join(',', names))));

        using var daemon = await PageDaemon.StartAsync("source.rate_hz = 128", source: recording);
        await using var phone = await chromium.OpenAsync(daemon.Url);
        await Expect(phone["#source"]).ToContainTextAsync("Replayed from a file");
        await Expect(phone["#fit-title"]).ToHaveTextAsync("Adjust T7");
        await Expect(phone["#fit-advice"]).ToContainTextAsync("above the left ear");
        await Expect(phone.Page.GetByRole(AriaRole.Img, new() { Name = "T7: no usable signal" }))
            .ToContainTextAsync("✕");
        Assert.Empty(phone.Faults);
    }
}
