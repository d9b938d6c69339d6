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
        var result = new EvaluationResult("m", split, ["a", "b"], [.. percents.Split(' ').Select(Person)], control, []);

        Assert.Contains(finding, HtmlReport.Of("trials.csv", [result], []));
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
}
