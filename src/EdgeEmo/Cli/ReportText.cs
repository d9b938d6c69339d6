using System.Text;
using System.Text.Json.Nodes;

namespace EdgeEmo.Cli;

/// <summary>A calibration report for a terminal, from the JSON that both <c>train</c> and a running daemon give.</summary>
internal static class ReportText
{
    public static string Format(JsonNode report)
    {
        var labels = report["labels"]!.AsArray().Select(label => (string)label!).ToList();
        var text = new StringBuilder()
            .AppendLine($"Verdict:  {report["trust"]}")
            .AppendLine($"Method:   {report["method"]}")
            .AppendLine($"Labels:   {string.Join(", ", labels)}");
        if ((double?)report["balanced_accuracy"] is { } accuracy)
        {
            var significance = (double?)report["p_value"] is { } pValue ? $", p = {pValue:0.000}" : "";
            text.AppendLine(
                $"Accuracy: {100 * accuracy:0.0} % on held-out rounds (balanced; chance is {100 * (double)report["chance"]!:0.0} %{significance})"
            );
        }

        if (report["confusion"] is JsonArray confusion)
        {
            var width = Math.Max(6, labels.Max(label => label.Length)) + 2;
            text.AppendLine()
                .AppendLine("Seconds, by what was felt (rows) and what was answered (columns):")
                .AppendLine(string.Concat(labels.Prepend("").Select(label => label.PadLeft(width))));
            foreach (var (label, row) in labels.Zip(confusion))
            {
                text.AppendLine(
                    string.Concat(
                        row!.AsArray().Select(count => $"{count}").Prepend(label).Select(cell => cell.PadLeft(width))
                    )
                );
            }
        }

        return text.AppendLine().Append((string?)report["advice"]).ToString();
    }
}
