using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Tests.Evaluation;
using static EdgeEmo.Core.Tests.Methods.Tangent.HeldOutRound;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>
/// The default method in a sitting that it has not seen. The bounds lie about a point from the figures in
/// docs/sittings.md, and each test prints those that it checks.
/// </summary>
public sealed class LaterSittingTests(ITestOutputHelper output)
{
    private const int LongStateSeconds = 20 * 60;

    [Theory]
    [InlineData("sittings", 1, 0.60, 0.59)]
    [InlineData("sittings", 3, 0.715, 0.695)]
    public void ALaterSittingIsReadInAnyOrderOfItsBlocks(string set, int taught, double least, double leastReordered)
    {
        var folds = FoldsOf(set, taught);
        int[][] otherOrders =
        [
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0],
        ];
        var accuracy = Accuracy(folds);
        var reordered = otherOrders
            .Select(order =>
                Accuracy(folds.Select(fold => fold with { Trials = [.. order.Select(i => fold.Trials[i])] }))
            )
            .ToArray();
        output.WriteLine(
            $"from {taught}: {accuracy:P1} as recorded; in the other orders {reordered.Average():P1}, "
                + $"from {reordered.Min():P1} to {reordered.Max():P1}"
        );
        Assert.InRange(accuracy, least, 1);
        Assert.InRange(reordered.Average(), leastReordered, 1);
    }

    [Fact]
    public void AnotherDayWithTwoElectrodesStaysAboveChance()
    {
        var options = new EvaluationOptions(Split.Session) { HasControl = false };
        var accuracy = Evaluator.Run(RealEeg.Trials("two-days"), new MethodOptions(), options).Accuracy.Mean;
        output.WriteLine($"{accuracy:P1}");
        Assert.InRange(accuracy, 0.58, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ConfidenceIsWithinTenPointsOfTheHitRate(int taught) =>
        Assert.InRange(ConfidenceGap(FoldsOf("sittings", taught), output), 0, 0.1);

    [Fact]
    public void AStateThatLastsTwentyMinutesDoesNotFade()
    {
        // The sitting as recorded, and then one of its blocks over and over.
        var shares = FoldsOf("sittings", 3)
            .Select(
                (fold, index) =>
                {
                    var lasting = fold.Trials[index % fold.Trials.Count];
                    var repeats = Enumerable.Repeat(lasting, LongStateSeconds / lasting.Eeg.Seconds);
                    var played = (fold with { Trials = [.. fold.Trials, .. repeats] }).Play()[fold.Trials.Count..];
                    double RightIn(Index minute) =>
                        played[minute].States.Average(s => s.Emotion == lasting.Label ? 1 : 0);
                    return (Early: RightIn(1), Late: RightIn(^1));
                }
            )
            .ToArray();
        var (early, late) = (shares.Average(share => share.Early), shares.Average(share => share.Late));
        output.WriteLine($"right {early:P1} in its second minute and {late:P1} in its twentieth");
        Assert.InRange(late, early - 0.04, 1);
    }

    private static HeldOutRound[] FoldsOf(string set, int taught) =>
        taught == 1 ? FromOneSitting(set) : FromOtherRounds(set);
}
