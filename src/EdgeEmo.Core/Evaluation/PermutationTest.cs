namespace EdgeEmo.Core.Evaluation;

/// <summary>How often labels that are exchanged at random within each block agree as well as the true ones.</summary>
internal static class PermutationTest
{
    private const int Draws = 9999;

    /// <summary>Totals that differ by less than this differ by rounding alone.</summary>
    private const double Tie = 1e-9;

    /// <param name="Agreement">Shape (label in the first block, label in the second).</param>
    /// <param name="First">Null where the rows are answers, which are never exchanged.</param>
    public sealed record Term(int? First, int Second, double[,] Agreement);

    /// <param name="blocks">The labels that each block has.</param>
    public static double PValue(int labelCount, IReadOnlyList<int[]> blocks, IReadOnlyList<Term> terms)
    {
        int[] identity = [.. Enumerable.Range(0, labelCount)];
        var orders = blocks.Select(_ => identity.ToArray()).ToArray();
        var observed = Total();
        var random = new Random(1);
        var asGood = 0;
        for (var draw = 0; draw < Draws; draw++)
        {
            for (var block = 0; block < blocks.Count; block++)
            {
                Shuffle(orders[block], blocks[block], random);
            }

            // A tie counts against the calibration, and so does a sum that is not a number.
            var isWorse = Total() < observed - Tie;
            asGood += isWorse ? 0 : 1;
        }

        return (asGood + 1.0) / (Draws + 1);

        double Total()
        {
            var total = 0.0;
            for (var i = 0; i < terms.Count; i++)
            {
                var rows = terms[i].First is { } first ? orders[first] : identity;
                var columns = orders[terms[i].Second];
                var agreement = terms[i].Agreement;
                for (var label = 0; label < labelCount; label++)
                {
                    total += agreement[rows[label], columns[label]];
                }
            }

            return total;
        }
    }

    /// <summary>Fisher and Yates's shuffle, among the places of the labels that are present.</summary>
    private static void Shuffle(int[] order, int[] present, Random random)
    {
        for (var i = present.Length - 1; i > 0; i--)
        {
            var other = present[random.Next(i + 1)];
            (order[present[i]], order[other]) = (order[other], order[present[i]]);
        }
    }
}
