namespace EdgeEmo.Core.Evaluation;

/// <summary>Counts seconds by true label and answer. A second with no answer counts as wrong.</summary>
public sealed class Confusion(int labelCount)
{
    internal const int NoAnswer = -1;

    private readonly int[][] _counts = [.. Enumerable.Range(0, labelCount).Select(_ => new int[labelCount])];
    private readonly int[] _unanswered = new int[labelCount];

    /// <summary>A row for each true label, a column for each answer.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Counts => _counts;

    /// <summary>For each true label, the seconds that got no answer.</summary>
    public IReadOnlyList<int> Unanswered => _unanswered;

    /// <summary>All the seconds that were scored, answered or not.</summary>
    public int Seconds => Enumerable.Range(0, labelCount).Sum(SecondsOf);

    /// <summary>The labels that have any seconds.</summary>
    public IEnumerable<int> Tested => Enumerable.Range(0, labelCount).Where(label => SecondsOf(label) > 0);

    /// <summary>The mean share of right answers over the labels that were tested.</summary>
    public double BalancedAccuracy => Tested.Select(label => Share(label, label)).DefaultIfEmpty().Average();

    /// <summary>The balanced accuracy of always answering one of the labels that were tested.</summary>
    public double Chance => 1.0 / Math.Max(1, Tested.Count());

    /// <summary>The seconds, answered or not, whose true label has this index.</summary>
    public int SecondsOf(int label) => _counts[label].Sum() + _unanswered[label];

    /// <summary>The share of a label's seconds that got this answer.</summary>
    public double Share(int label, int answer) => (double)_counts[label][answer] / Math.Max(1, SecondsOf(label));

    internal void Add(int label, int answer)
    {
        if (answer == NoAnswer)
        {
            _unanswered[label]++;
        }
        else
        {
            _counts[label][answer]++;
        }
    }

    /// <summary>The same seconds, with the labels of each group counted as one.</summary>
    internal Confusion Merged(int groupCount, Func<int, int> groupOf)
    {
        var merged = new Confusion(groupCount);
        for (var label = 0; label < labelCount; label++)
        {
            merged._unanswered[groupOf(label)] += _unanswered[label];
            for (var answer = 0; answer < labelCount; answer++)
            {
                merged._counts[groupOf(label)][groupOf(answer)] += _counts[label][answer];
            }
        }

        return merged;
    }

    internal static Confusion Sum(int labelCount, IEnumerable<Confusion> parts)
    {
        var total = new Confusion(labelCount);
        foreach (var part in parts)
        {
            for (var label = 0; label < labelCount; label++)
            {
                total._unanswered[label] += part._unanswered[label];
                for (var answer = 0; answer < labelCount; answer++)
                {
                    total._counts[label][answer] += part._counts[label][answer];
                }
            }
        }

        return total;
    }
}
