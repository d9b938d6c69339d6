using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Training;

/// <summary>Decides which electrodes a model will read.</summary>
internal static class ElectrodeChoice
{
    /// <summary>
    /// The electrodes that the options ask for, or else all. Every trial must have them, in any order.
    /// </summary>
    public static Montage Wanted(IReadOnlyList<Trial> trials, MethodOptions options)
    {
        var isChosen = options.Electrodes is { Count: > 0 };
        var first = trials[0].Eeg.Montage;
        var wanted = Chosen(first, options);
        for (var index = 1; index < trials.Count; index++)
        {
            var other = trials[index].Eeg.Montage;
            if (wanted.Names.Any(name => other.IndexOf(name) < 0) || (!isChosen && other.Count != wanted.Count))
            {
                throw new InputException(
                    $"The trials mix montages: trial 1 has {first}, and trial {index + 1} has {other}. "
                        + "Use one headset, or choose electrodes that all have."
                );
            }
        }

        return wanted;
    }

    public static Montage Chosen(Montage montage, MethodOptions options)
    {
        if (options.Electrodes is not { Count: > 0 } electrodes)
        {
            return montage;
        }

        var names = electrodes.Select(name => Electrode.Named(name).Name).ToHashSet();
        if (names.FirstOrDefault(name => montage.IndexOf(name) < 0) is { } absent)
        {
            throw new InputException($"The electrode {absent} was chosen, but the signal has only {montage}.");
        }

        if (names.Count < Limits.MinElectrodes)
        {
            throw new InputException(
                $"Only {string.Join(' ', names)} was chosen: choose at least {Limits.MinElectrodes} electrodes."
            );
        }

        return new Montage(montage.Names.Where(names.Contains));
    }

    /// <summary>
    /// Leaves out electrodes that were bad in most usable seconds. A model that learnt their stand-ins would be misled
    /// once they work again.
    /// </summary>
    public static Montage WithoutDead(
        IMethod method,
        MethodOptions options,
        Montage wanted,
        IEnumerable<Example> examples
    )
    {
        var badSeconds = new int[wanted.Count];
        var seconds = 0;
        foreach (var (_, window) in examples.SelectMany(example => example.Trial.Eeg.Cleaned(wanted)))
        {
            seconds++;
            for (var channel = 0; channel < wanted.Count; channel++)
            {
                badSeconds[channel] += window.BadChannels.Has(channel) ? 1 : 0;
            }
        }

        var alive = new Montage(wanted.Names.Where((_, channel) => 2 * badSeconds[channel] <= seconds));
        return alive.Count < wanted.Count && alive.Count >= Limits.MinElectrodes && Accepts(method, options, alive)
            ? alive
            : wanted;
    }

    private static bool Accepts(IMethod method, MethodOptions options, Montage montage)
    {
        try
        {
            return method.CreateExtractor(montage, options).Count > 0;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
