using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>Takes from each channel the mean of its neighbours.</summary>
internal sealed class SurfaceLaplacian(Montage montage)
{
    // The EPOC's electrodes form a ring and not a grid, so distance alone would pair them badly. The right side mirrors
    // the left.
    private static readonly Dictionary<string, string> EpocNeighbours = new()
    {
        ["AF3"] = "F7 F3 AF4",
        ["F7"] = "AF3 F3 FC5",
        ["F3"] = "AF3 F7 FC5",
        ["FC5"] = "F7 F3 T7",
        ["T7"] = "FC5 F7 P7",
        ["P7"] = "T7 O1",
        ["O1"] = "P7 O2",
    };

    private readonly int[][] _neighbours =
    [
        .. Enumerable.Range(0, montage.Count).Select(channel => NeighboursOf(montage, channel)),
    ];

    public static int[] NeighboursOf(Montage montage, int channel)
    {
        if (montage.Names.ToHashSet().SetEquals(Montage.Epoc.Names))
        {
            static string Mirror(string name) =>
                Montage.Epoc.Names[Montage.Epoc.Count - 1 - Montage.Epoc.IndexOf(name)];
            var name = montage.Names[channel];
            var names = EpocNeighbours.TryGetValue(name, out var left)
                ? left.Split(' ')
                : EpocNeighbours[Mirror(name)].Split(' ').Select(Mirror);
            return [.. names.Select(montage.IndexOf)];
        }

        // A radius, where a count would break the tie between a left and a right neighbour.
        const double Reach = 1.3;
        double DistanceTo(int other) => montage[channel].DistanceTo(montage[other]);
        var others = Enumerable.Range(0, montage.Count).Where(other => other != channel).OrderBy(DistanceTo).ToList();
        var radius = Reach * DistanceTo(others.Take(2).Last());
        return [.. others.Where(other => DistanceTo(other) <= radius)];
    }

    public void Apply(EegWindow input, EegWindow output)
    {
        var source = input.Microvolts;
        var target = output.Microvolts;
        var stride = input.Stride;
        source.CopyTo(target, 0);
        for (var channel = 0; channel < _neighbours.Length; channel++)
        {
            var weight = 1f / _neighbours[channel].Length;
            foreach (var neighbour in _neighbours[channel])
            {
                for (var start = 0; start < source.Length; start += stride)
                {
                    target[start + channel] -= weight * source[start + neighbour];
                }
            }
        }
    }
}
