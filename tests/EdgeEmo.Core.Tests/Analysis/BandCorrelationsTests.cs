using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Analysis;

public class BandCorrelationsTests
{
    [Fact]
    public void AlphaThatFallsWithArousalIsFoundAtTheBackAndValenceIsNot()
    {
        Trial[] trials =
        [
            .. Enumerable
                .Range(0, 18)
                .Select(index => new Trial(
                    Signals.Eeg(6, index, rhythmMicrovolts: 30 - (3 * (index % 9))),
                    null,
                    new Rating(index < 9 ? 2 : 8, 1 + (index % 9))
                )),
        ];

        var found = BandCorrelations.Of(trials, new MethodOptions());
        var alpha = found
            .Where(cell => cell is { Target: "arousal", Band.Name: "alpha" })
            .ToDictionary(cell => cell.Electrode.Name);
        Assert.Equal(2 * 5 * 14, found.Count);
        Assert.True(alpha["O1"] is { R: < -0.9, Trials: 18, IsSignificant: true });
        Assert.False(alpha["AF3"].IsSignificant);
        Assert.InRange(
            found.Single(cell => cell is { Target: "valence", Band.Name: "alpha", Electrode.Name: "O1" }).R,
            -0.2,
            0.2
        );
        Assert.All(found, cell =>
            Assert.InRange(cell.QValue, cell.PValue * 0.999, Math.Min(1, cell.PValue * found.Count * 1.001))
        );
    }

    [Fact]
    public void ADifferenceBetweenPeopleIsNoEffect()
    {
        Trial[] trials =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(index => new Trial(
                    Signals.Eeg(5, index, rhythmMicrovolts: index < 10 ? 5 : 30),
                    null,
                    new Rating(5, (index < 10 ? 1 : 7) + (index % 3))
                )
                {
                    Subject = $"S{index / 10}",
                }),
        ];
        var options = new MethodOptions { Bands = [Band.Alpha.Name], Electrodes = ["O1", "O2"] };

        Assert.Equal([false, false], BandCorrelations.Of(trials, options).Select(cell => cell.IsSignificant));
        Assert.Equal(
            [true, true],
            BandCorrelations
                .Of([.. trials.Select(trial => trial with { Subject = null })], options)
                .Select(cell => cell.IsSignificant)
        );
    }
}
