using EdgeEmo.Core.Evaluation;
using EdgeEmo.Reports;

namespace EdgeEmo.Tests;

public sealed class ReportTests
{
    [Theory]
    [InlineData("20 30", "Nothing was found with m: 25.0 % is not above chance (50.0 %)")]
    [InlineData("50", "Nothing was found")]
    [InlineData("40 80 60", "Nothing was found with m: 60.0 % may be luck")]
    [InlineData("70 72 74", "With m: 72.0 % is above chance (50.0 %), and so is all of its 95 % interval")]
    [InlineData("70", "one person gives no interval")]
    [InlineData("70 72 74", "no more than shuffled labels give", 0.75)]
    [InlineData("70 72 74", "proves nothing", 0.5, Split.KFold)]
    public void TheReportSaysInWordsWhatWasFound(
        string percents,
        string finding,
        double shuffled = 0.4,
        Split split = Split.Round
    )
    {
        Assert.Contains(finding, HtmlReport.Of("trials.csv", [ResultOf(percents, shuffled, split)], []));
    }

    [Theory]
    [InlineData("20 30", "do not show", "no better than guessing")]
    [InlineData("40 80 60", "do not show", "this lead may be luck")]
    [InlineData("70 72 74", "do not show", "as well when the labels are shuffled", 0.75)]
    [InlineData("97 98 99", "cannot show", "the very trials that it learnt from", 0.5, Split.KFold)]
    [InlineData("80 82 84", "cannot be trusted", "Even shuffled labels score 65.0 %", 0.65)]
    [InlineData("90", "may be luck", "One person is too few")]
    [InlineData("70 72 74", "better than by guessing", "says nothing of another day")]
    [InlineData("50 80 80 80 80 80", "better than by guessing", "For 1 of the 6 people it did no better")]
    public void TheReportOpensWithItsConclusion(
        string percents,
        string headline,
        string reason,
        double shuffled = 0.4,
        Split split = Split.Round
    )
    {
        var report = HtmlReport.Of("trials.csv", [ResultOf(percents, shuffled, split)], []);

        var opening = report[report.IndexOf("</h1>")..report.IndexOf("</section>")];
        Assert.Contains(headline, opening[..opening.IndexOf("</h2>")]);
        Assert.Contains(reason, opening);
    }

    [Fact]
    public void AHighFigureDoesNotHoldWhereDriftCouldExplainIt()
    {
        var conclusion = Conclusion.Of([ResultOf("90 92 94") with { OrderWarning = "The labels came in blocks." }]);

        Assert.Equal((false, "The labels came in blocks."), (conclusion.Holds, conclusion.Reasons[0]));
    }

    [Fact]
    public void OfSeveralMethodsTheConclusionCountsThoseThatFailedToo()
    {
        var conclusion = Conclusion.Of([ResultOf("40 100 95"), ResultOf("60 61 62"), ResultOf("20 30 40")]);

        Assert.Matches("^Of 3 methods, 1 .* luckiest: m was right in 61.0 %", conclusion.Reasons[0]);
    }

    [Theory]
    [InlineData("a long stimulus with several words in its name")]
    [InlineData("WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW")]
    [InlineData("とても長い刺激の名前とても長い刺激の名前𠮷𠮷𠮷𠮷𠮷𠮷𠮷𠮷")]
    public void ALongNameIsBrokenIntoLinesThatFitAndLosesNothing(string name)
    {
        var lines = PlotLabel.Lines(name, widthInEms: 12);

        Assert.Equal(name, string.Concat(lines));
        Assert.All(lines, line => Assert.InRange(PlotLabel.WidthInEms(line), 0.5, 12));
    }

    /// <param name="percents">Each person's accuracy with two labels.</param>
    private static EvaluationResult ResultOf(string percents, double shuffled = 0.4, Split split = Split.Round)
    {
        static TrialOutcome Person(string percent, int index)
        {
            var right = int.Parse(percent);
            var answers = new Confusion(labelCount: 2);
            for (var second = 0; second < 100; second++)
            {
                answers.Add(0, second < right ? 0 : 1);
                answers.Add(1, second < right ? 1 : 0);
            }

            return new TrialOutcome(index, $"P{index}", answers, Chance: 0.5, LagSeconds: null);
        }

        var control = new Accuracy([new PersonAccuracy(null, shuffled, 0.5)]);
        return new EvaluationResult("m", split, ["a", "b"], [.. percents.Split(' ').Select(Person)], control, []);
    }
}
