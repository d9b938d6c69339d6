using System.Text;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Cli;

/// <summary>A calibration report for a terminal, as both <c>train</c> and a running daemon give it.</summary>
internal static class ReportText
{
    private const int LeastCellWidth = 6;
    private const int CellGap = 2;

    public static string Format(ReportMessage report)
    {
        var text = new StringBuilder()
            .AppendLine($"Verdict:  {Wire.NameOf(report.Trust)}")
            .AppendLine($"Method:   {report.Method}")
            .AppendLine($"Labels:   {string.Join(", ", report.Labels)}");
        if (report.BalancedAccuracy is { } accuracy)
        {
            var significance = report.PValue switch
            {
                null => "",
                < 0.0005 => ", p < 0.001",
                var pValue => $", p = {pValue:0.000}",
            };
            text.AppendLine(
                $"Accuracy: {100 * accuracy:0.0} % on held-out {HeldOutWord(report.HeldOut)} "
                    + $"(balanced; chance is {100 * report.Chance:0.0} %{significance})"
            );
        }

        if (report.Confusion is { } confusion)
        {
            text.AppendLine();
            AppendConfusion(text, report.Labels, confusion);
        }

        return text.AppendLine().Append(report.Advice).ToString();
    }

    private static string HeldOutWord(Split? heldOut) =>
        heldOut switch
        {
            Split.Session => "sittings",
            Split.Subject => "subjects",
            _ => "rounds",
        };

    private static void AppendConfusion(
        StringBuilder text,
        IReadOnlyList<string> labels,
        IReadOnlyList<IReadOnlyList<int>> confusion
    )
    {
        var width = Math.Max(LeastCellWidth, labels.Max(label => label.Length)) + CellGap;
        string Row(string heading, IEnumerable<string> cells) =>
            string.Concat(cells.Prepend(heading).Select(cell => cell.PadLeft(width)));

        text.AppendLine("Seconds, by what was felt (rows) and what was answered (columns):");
        text.AppendLine(Row("", labels));
        foreach (var (label, counts) in labels.Zip(confusion))
        {
            text.AppendLine(Row(label, counts.Select(count => $"{count}")));
        }
    }
}
