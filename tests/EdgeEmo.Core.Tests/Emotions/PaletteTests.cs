using CsCheck;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Tests.Emotions;

public sealed class PaletteTests
{
    [Fact]
    public void NearbyMoodsHaveNearbyColours() =>
        Gen.Select(Gen.Double[-1.2, 1.2], Gen.Double[-1.2, 1.2])
            .Sample(
                (valence, arousal) =>
                    Palette.Default.At(valence, arousal).DistanceTo(Palette.Default.At(valence + 0.01, arousal - 0.01))
                    <= 8
            );

    [Fact]
    public void AGridWordMovesItsPointAndAnyOtherWordKeepsItsOwnColour()
    {
        var palette = new Palette(new Dictionary<string, Rgb> { ["calm"] = new(0, 0, 255), ["flow"] = new(1, 2, 3) });
        Assert.Equal(new Rgb(0, 0, 255), palette.At(1, -1));
        Assert.Equal(Palette.Default.At(-1, 1), palette.At(-1, 1));
        Assert.Equal(
            new Rgb(1, 2, 3),
            palette.ColorOf(
                new EmotionState
                {
                    Emotion = "flow",
                    Valence = 1,
                    Labels = ["flow"],
                    Method = "",
                }
            )
        );
    }

    [Fact]
    public void OwnWordsGetColoursThatDifferInWhateverOrderTheyAreListed()
    {
        string[] labels = ["work", "calm", "flow", "stressed", "ånd", "music"];
        var colors = labels.Select(label => Palette.Default.ColorOf(label, labels)).ToList();
        Assert.Equal(colors, colors.Distinct());
        Assert.Equal(colors, labels.Select(label => Palette.Default.ColorOf(label, [.. labels.Order()])));
    }

    [Theory]
    [InlineData("#FF8800")]
    [InlineData("ff8800")]
    [InlineData("#f80")]
    public void AColourIsReadAsPeopleWriteIt(string text) => Assert.Equal("#ff8800", Rgb.Parse(text).ToString());

    [Theory]
    [InlineData("#ff880")]
    [InlineData("#ff880g")]
    [InlineData("255")]
    [InlineData("#")]
    [InlineData("#ff88\0\0")]
    public void AnythingElseIsRefused(string text) =>
        Assert.Contains("not a colour", Assert.Throws<InputException>(() => Rgb.Parse(text)).Message);
}
