using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// The channels of the electrodes that a method names, with a note for each that another stands in for.
/// </summary>
internal sealed record NamedElectrodes(int[] Channels, IReadOnlyList<string> Notes)
{
    // About one step of the 10-20 system.
    private const double FarthestStandIn = 0.45;

    /// <summary>A stand-in lies on the same side of the head, since these methods compare the hemispheres.</summary>
    public static NamedElectrodes Find(Montage montage, string method, params string[] names)
    {
        var channels = new int[names.Length];
        var notes = new List<string>();
        foreach (var (index, name) in names.Index())
        {
            var wanted = Electrode.Named(name);
            channels[index] = Enumerable
                .Range(0, montage.Count)
                .Where(channel =>
                    montage[channel].X * wanted.X > 0 && montage[channel].DistanceTo(wanted) <= FarthestStandIn
                )
                .OrderBy(channel => montage[channel].DistanceTo(wanted))
                .FirstOrDefault(-1);
            if (channels[index] < 0)
            {
                throw new InputException(
                    $"{method} needs the electrodes {string.Join(", ", names)}, "
                        + $"and there is none at or near {name} among {montage}. "
                        + "Include one, or choose another method."
                );
            }

            if (montage[channels[index]] != wanted)
            {
                notes.Add($"{montage.Names[channels[index]]} stands in for {name}, which is absent.");
            }
        }

        return new NamedElectrodes(channels, notes);
    }
}
