using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class PublishedMethodTests
{
    private const string Brief = """{"labels":["happy","sad"],"rounds":2,"seconds":12,"rest_seconds":0}""";

    private static readonly string[] Simulated = ["--source", "sim", "--speed", "40"];

    [Fact]
    public async Task OneCalibrationServesEveryMethodAndEachOutlastsARestart()
    {
        const string Config = "[method]\nname = \"wavelet-svm\"\nvariants = [\"t7-t8\"]\n";
        using var daemon = await TestDaemon.StartAsync(Config, Simulated);
        Assert.Equal("wavelet-svm", (string?)(await daemon.CalibrateAsync(Brief))["report"]!["method"]);
        Assert.InRange(
            Math.Abs((int)(await daemon.NextAsync("state", state => state["happiness"] is not null))["happiness"]!),
            1,
            3
        );

        foreach (
            var method in new[] { "fft-knn", "wavelet-knn", "wavelet-lda", "wavelet-svm", "fractal", "hjorth-svm" }
        )
        {
            var report = await daemon.OkAsync("train", $$"""{"method":"{{method}}"}""");
            Assert.Equal(
                (method, method is "fft-knn" or "hjorth-svm"),
                ((string?)report["method"], $"{report["advice"]}".Contains("ICA"))
            );

            await daemon.RunAsync(Config, Simulated);

            var state = await daemon.NextAsync("state", HasEmotion);
            Assert.Equal((method, "default"), ((string?)state["method"], (string?)state["profile"]));
            Assert.Equal(["happy", "sad"], state["scores"]!.AsObject().Select(score => score.Key).Order());
        }

        Assert.Contains(
            "not a variant of hjorth-svm",
            await daemon.RefusedAsync("train", """{"method":"hjorth-svm","variants":["lree"]}""")
        );
        Assert.Contains(
            "none at or near FC6",
            await daemon.RefusedAsync("train", """{"method":"fractal","electrodes":["O1","O2"]}""")
        );
        Assert.Equal("hjorth-svm", (string?)(await daemon.NextAsync("state", HasEmotion))["method"]);
    }

    [Fact]
    public async Task FractalGivesSixEmotionsWithNoCalibration()
    {
        using var daemon = await TestDaemon.StartAsync("[method]\nname = \"fractal\"\n", Simulated);

        var state = await daemon.NextAsync("state", HasEmotion);

        Assert.Equal(("fractal", "uncalibrated"), ((string?)state["method"], (string?)state["trust"]));
        Assert.Equal(
            ["fear", "frustrated", "happy", "pleasant", "sad", "satisfied"],
            state["scores"]!.AsObject().Select(score => score.Key).Order()
        );
    }

    private static bool HasEmotion(JsonNode state) => state["emotion"] is not null;
}
