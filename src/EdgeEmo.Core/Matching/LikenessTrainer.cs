using System.Numerics.Tensors;
using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Matching;

/// <summary>Learns a <see cref="Likeness"/>. Trials beyond half an hour take no more memory.</summary>
internal static class LikenessTrainer
{
    /// <summary>About this many seconds, from all over the calibration, set the signature's scales.</summary>
    private const int SampledSeconds = 240;

    /// <summary>A trial is one stretch, unless it is longer than this.</summary>
    private const int LongestStretchSeconds = 64;

    /// <summary>These always count, so that the latest check-in does, however large the profile is.</summary>
    private const int NewestStretches = 12;

    /// <summary>
    /// With one trial of each of a few very different states, a trial lies far from the others, and anybody would pass.
    /// </summary>
    private const float GreatestUsualDistance = 0.5f;
    private const float LeastUsualDistance = 0.01f;

    /// <summary>How many signatures it holds at once, for trials that last so long.</summary>
    public static long MostVectors(long seconds)
    {
        const int Stretches = KnownVariation.MostStretches;
        var sampled = Math.Min(seconds, SampledSeconds);
        var blocks = Stretches + (Math.Min(seconds, Stretches * LongestStretchSeconds) / Likeness.BlockSeconds);
        return sampled + Math.Max(sampled, blocks + (2 * Stretches));
    }

    /// <summary>The model with its likeness, or with none where fewer than two stretches have usable signal.</summary>
    public static EmotionModel AddTo(
        EmotionModel model,
        Learner learner,
        IReadOnlyList<Example> examples,
        CancellationToken stop
    )
    {
        var shared = Likeness.AreFeaturesOf(model) ? model.Classifier as TangentClassifier : null;
        return model.WithLikeness(Fit(learner, examples, shared, stop));
    }

    private static Likeness? Fit(
        Learner learner,
        IReadOnlyList<Example> examples,
        TangentClassifier? shared,
        CancellationToken stop
    )
    {
        var step = 1 + (examples.Seconds() / SampledSeconds);
        float[][] sample =
        [
            .. examples
                .SelectMany(learner.CovariancesOf)
                .Where((_, index) => index % step == 0)
                .Select(second => second.Values),
        ];
        if (sample.Length == 0)
        {
            return null;
        }

        var space = SignatureSpace.Fit(learner.Montage.Count, sample, shared);
        var stretches = new List<Stretch>();
        foreach (var parts in ChooseParts(examples).GroupBy(part => part.Example, part => part.Number))
        {
            stop.ThrowIfCancellationRequested();
            stretches.AddRange(StretchesOf(learner, parts.Key, [.. parts], space));
        }

        if (stretches.Count < 2)
        {
            return null;
        }

        var usual = Math.Clamp(UsualDistance(stretches, stop), LeastUsualDistance, GreatestUsualDistance);
        return new Likeness(space, KnownVariation.Of([.. stretches.Select(stretch => stretch.Mean)]), usual);
    }

    private static int PartCount(Example example) => 1 + ((example.Trial.Eeg.Seconds - 1) / LongestStretchSeconds);

    private static IEnumerable<(Example Example, int Number)> ChooseParts(IReadOnlyList<Example> examples)
    {
        var parts = examples
            .SelectMany(example => Enumerable.Range(0, PartCount(example)).Select(number => (example, number)))
            .ToArray();
        var older = parts.SkipLast(NewestStretches).ToArray();
        return Thinning.Evenly(older, KnownVariation.MostStretches - NewestStretches).Concat(parts[older.Length..]);
    }

    private static IEnumerable<Stretch> StretchesOf(
        Learner learner,
        Example example,
        HashSet<int> chosenParts,
        SignatureSpace space
    )
    {
        var map = space.CreateMap();
        var scratch = space.CreateScratch();
        var blocks = new List<(int Part, Block Block)>();
        foreach (var seconds in learner.CovariancesOf(example).Chunk(Likeness.BlockSeconds))
        {
            var part = seconds[0].Second * PartCount(example) / example.Trial.Eeg.Seconds;
            if (chosenParts.Contains(part))
            {
                var mean = Discriminant.Mean([.. seconds.Select(second => map.Map(second.Values))]);
                space.ToSignature(mean, scratch);
                blocks.Add((part, new Block(mean, seconds.Length)));
            }
        }

        return blocks
            .GroupBy(entry => entry.Part, entry => entry.Block)
            .Select(part => new Stretch(example.Trial.Subject, [.. part], MeanOf([.. part])));
    }

    /// <summary>Judges each stretch by the others, or in a model of several people by the other people's.</summary>
    private static float UsualDistance(List<Stretch> stretches, CancellationToken stop)
    {
        var isAcrossPeople = stretches.DistinctBy(stretch => stretch.Subject).Count() > 1;
        foreach (var stretch in stretches)
        {
            stop.ThrowIfCancellationRequested();
            var others = stretches.Where(other => isAcrossPeople ? other.Subject != stretch.Subject : other != stretch);
            var variation = KnownVariation.Of([.. others.Select(other => other.Mean)]);
            foreach (var block in stretch.Blocks)
            {
                variation.RemoveFrom(block.Values);
            }
        }

        Block[] rests = [.. stretches.SelectMany(stretch => stretch.Blocks)];
        float[] distances = [.. WindowsOf(rests).Select(window => KnownVariation.SizeOf(MeanOf(window))).Order()];
        return distances[distances.Length / 2];
    }

    /// <summary>Runs of blocks that last as long as a live window, or all of them where they last less.</summary>
    private static List<Block[]> WindowsOf(Block[] blocks)
    {
        var windows = new List<Block[]>();
        for (var first = 0; first < blocks.Length; first++)
        {
            var seconds = 0;
            var end = first;
            while (end < blocks.Length && seconds < Likeness.WindowSeconds)
            {
                seconds += blocks[end].Seconds;
                end++;
            }

            if (seconds >= Likeness.WindowSeconds || first == 0)
            {
                windows.Add(blocks[first..end]);
            }
        }

        return windows;
    }

    private static float[] MeanOf(Block[] blocks)
    {
        var seconds = blocks.Sum(block => block.Seconds);
        var mean = new float[blocks[0].Values.Length];
        foreach (var block in blocks)
        {
            TensorPrimitives.MultiplyAdd(block.Values, (float)block.Seconds / seconds, mean, mean);
        }

        return mean;
    }

    /// <summary>The mean signature of a few seconds.</summary>
    private sealed record Block(float[] Values, int Seconds);

    private sealed record Stretch(string? Subject, Block[] Blocks, float[] Mean);
}
