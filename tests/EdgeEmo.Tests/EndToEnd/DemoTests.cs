namespace EdgeEmo.Tests.EndToEnd;

/// <summary>The demo runs in real time. In a class of its own it holds up no other test.</summary>
public sealed class DemoTests
{
    [Fact]
    public async Task TheDemoSaysThatItIsSimulatedAndShowsCalibratedEmotions()
    {
        string[] addresses = ["--mqtt-listen", Loopback.FreeAddress(), "--web", Loopback.FreeAddress()];
        var output = (await EdgeEmoProgram.RunAsync(["demo", "--seconds", "9", .. addresses])).Succeeded();
        Assert.StartsWith("This demo is simulated", output);
        Assert.Matches(@"t=\d+ +(calm|excited|sad|stressed) .*verified, simulated", output);
        Assert.DoesNotContain("ccuracy", output);
    }
}
