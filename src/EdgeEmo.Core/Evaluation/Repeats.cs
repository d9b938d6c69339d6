using System.Runtime.InteropServices;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Trials may overlap, and a second that stood on both sides of a split would flatter the result.</summary>
internal static class Repeats
{
    /// <summary>
    /// A second is known by its first and last samples, so an overlap is found wherever the trials start.
    /// </summary>
    private const int PrintSamples = 16;

    // The hash: any large odd multiplier and any odd rotations would do.
    private const long Multiplier = unchecked((long)0x9E3779B97F4A7C15);
    private const int BitsPerChannel = 23;
    private const int BitsPerSample = 3;

    /// <summary>
    /// Keeps each second in the first trial that has it. Trials that are left with nothing are dropped.
    /// </summary>
    public static IReadOnlyList<Example> Remove(IReadOnlyList<Example> examples)
    {
        var seen = new HashSet<long>();
        var kept = new List<Example>();
        foreach (var example in examples)
        {
            var unseen = TakeUnseen(example.Trial.Eeg, seen);
            if (unseen.Seconds > 0)
            {
                kept.Add(example.WithEeg(unseen));
            }
        }

        return kept;
    }

    /// <summary>The clip less the seconds that were seen before. All of its seconds then count as seen.</summary>
    private static EegClip TakeUnseen(EegClip clip, HashSet<long> seen)
    {
        var length = EegWindow.RateHz * clip.Montage.Count;
        var seconds = Enumerable
            .Range(0, clip.Seconds)
            .Select(second => new ArraySegment<float>(clip.Microvolts, second * length, length))
            .ToArray();
        var prints = seconds.Select(second => Fingerprints(second, clip.Montage.Count)).ToArray();
        var kept = seconds.Where((_, index) => !prints[index].Exists(seen.Contains)).ToArray();
        seen.UnionWith(prints.SelectMany(second => second.Take(1).Concat(second.TakeLast(1))));
        return kept.Length == seconds.Length ? clip : clip with { Microvolts = [.. kept.SelectMany(second => second)] };
    }

    /// <summary>A hash of every run of samples. Lost and flat stretches are alike everywhere, and get none.</summary>
    private static List<long> Fingerprints(ReadOnlySpan<float> second, int channels)
    {
        Span<long> samples = stackalloc long[EegWindow.RateHz];
        for (var sample = 0; sample < samples.Length; sample++)
        {
            foreach (var value in MemoryMarshal.Cast<float, int>(second.Slice(sample * channels, channels)))
            {
                samples[sample] = unchecked(long.RotateLeft(samples[sample] ^ value, BitsPerChannel) * Multiplier);
            }
        }

        var prints = new List<long>(samples.Length);
        for (var start = 0; start + PrintSamples <= samples.Length; start++)
        {
            var print = 0L;
            var changes = 0;
            for (var i = start; i < start + PrintSamples; i++)
            {
                print ^= long.RotateLeft(samples[i], BitsPerSample * (i - start));
                changes += i > start && samples[i] != samples[i - 1] ? 1 : 0;
            }

            if (2 * changes > PrintSamples)
            {
                prints.Add(print);
            }
        }

        return prints;
    }
}
