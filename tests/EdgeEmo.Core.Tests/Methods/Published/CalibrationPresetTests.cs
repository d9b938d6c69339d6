using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;

namespace EdgeEmo.Core.Tests.Methods.Published;

public sealed class CalibrationPresetTests
{
    [Fact]
    public void EveryPresetNamesAMethodAndKnownEmotionsAndFitsInAProfile() =>
        Assert.All(CalibrationPreset.All, preset =>
        {
            Assert.Same(preset, CalibrationPreset.Named($" {preset.Name.ToUpperInvariant()} "));
            Assert.Contains(preset.Method, MethodCatalog.Names);
            Assert.All(preset.Labels, label => Assert.NotNull(EmotionWords.PlaceOf(label)));
            Assert.InRange(preset.Labels.Count * preset.Rounds * preset.Seconds, 1, Limits.ProfileSeconds);
        });

    [Fact]
    public void AnUnknownPresetIsRefusedWithTheChoices() =>
        Assert.Contains(
            "sarno, murugappan",
            Assert.Throws<InputException>(() => CalibrationPreset.Named("smith")).Message
        );
}
