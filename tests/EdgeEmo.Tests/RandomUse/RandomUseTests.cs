using CsCheck;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>
/// Whatever is asked of the daemon, and at whatever moment: a wearer's work is never lost, one person's EEG never
/// becomes another's, off means off, and it always starts again.
/// </summary>
public sealed class RandomUseTests(ITestOutputHelper output)
{
    private const string MinutesVariable = "EDGEEMO_RANDOM_MINUTES";
    private const int FixedStories = 4;

    private readonly Tally _tally = new();

    [Fact]
    public async Task TheRulesHoldInStoriesFromFixedSeeds()
    {
        Prerequisite.Program("mosquitto");
        for (var stream = 1u; stream <= FixedStories; stream++)
        {
            var seed = new PCG(stream, seed: 1).ToString();
            await Stories
                .OfLength(30, 30)
                .SampleAsync(PlayAsync, seed: seed, iter: 1, threads: 1, print: Stories.Print);
        }

        output.WriteLine($"{_tally}");
        Assert.All(["stored trials", "recorded seconds", "times lit"], what => Assert.NotEqual(0, _tally[what]));
    }

    [Fact]
    public async Task TheRulesHoldInNewStories()
    {
        var isAskedFor = int.TryParse(Environment.GetEnvironmentVariable(MinutesVariable), out var minutes);
        Assert.SkipUnless(isAskedFor, $"It runs for as many minutes as {MinutesVariable} says.");

        // A minute at a time, because CsCheck spends all the time that is left on shrinking a failure.
        for (var minute = 1; minute <= minutes; minute++)
        {
            await Stories.OfLength(1, 40).SampleAsync(PlayAsync, time: 60, print: Stories.Print);
            output.WriteLine($"After {minute} min: {_tally}");
        }
    }

    private async Task PlayAsync(Step[] story)
    {
        await using var performance = new Performance(_tally);
        await performance.PlayAsync(story);
    }
}
