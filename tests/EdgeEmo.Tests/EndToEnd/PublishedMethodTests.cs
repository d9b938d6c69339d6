namespace EdgeEmo.Tests.EndToEnd;

public sealed class PublishedMethodTests
{
    private const string Brief = """{"labels":["happy","sad"],"rounds":2,"seconds":12,"rest_seconds":0}""";

    internal static readonly string[] Methods =
    [
        "fft-knn",
        "wavelet-knn",
        "wavelet-lda",
        "wavelet-svm",
        "fractal",
        "hjorth-svm",
    ];

    [Fact]
    public async Task OneCalibrationServesEveryMethodAndEachOutlastsARestart()
    {
        const string Config = "method = { name = 'wavelet-svm', variants = ['t7-t8'] }";
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Config);
        var outcome = await daemon.CalibrateAsync(Brief);
        Assert.Equal("wavelet-svm", outcome["report"]!.Method);
        var rated = await daemon.NextAsync("state", state => state["happiness"] is not null);
        Assert.InRange(Math.Abs((int)rated["happiness"]!), 1, 3);

        foreach (var method in Methods)
        {
            var report = await daemon.OkAsync("train", $$"""{"method":"{{method}}"}""");
            Assert.Equal(method, report.Method);
            Assert.Equal(method is "fft-knn" or "hjorth-svm", $"{report["advice"]}".Contains("ICA"));

            await daemon.RunAfterKillAsync(Config);
            var state = await daemon.NextAsync("state", HasEmotion);
            Assert.Equal((method, "default"), (state.Method, state.Profile));
            Assert.Equal(["happy", "sad"], state["scores"]!.Keys.Order());
        }

        Assert.Contains(
            "not a variant of hjorth-svm",
            await daemon.RefusedAsync("train", """{"method":"hjorth-svm","variants":["lree"]}""")
        );
        Assert.Contains(
            "none at or near FC6",
            await daemon.RefusedAsync("train", """{"method":"fractal","electrodes":["O1","O2"]}""")
        );
        Assert.Equal("hjorth-svm", (await daemon.NextAsync("state", HasEmotion)).Method);
    }

    [Fact]
    public async Task FractalGivesSixEmotionsWithNoCalibration()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("method.name = 'fractal'");

        var state = await daemon.NextAsync("state", HasEmotion);

        Assert.Equal(("fractal", "uncalibrated"), (state.Method, state.Trust));
        Assert.Equal(["fear", "frustrated", "happy", "pleasant", "sad", "satisfied"], state["scores"]!.Keys.Order());
    }
}
