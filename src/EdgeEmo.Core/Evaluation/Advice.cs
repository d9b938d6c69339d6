using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Puts a verdict into sentences that a wearer can act on.</summary>
internal static class Advice
{
    private const double NotableMixUp = 0.25;
    private const double NotableLoss = 0.1;

    public static IEnumerable<string> On(Finding finding, IReadOnlyList<string> labels)
    {
        var design = finding.Design;
        yield return Summary(finding, labels.Count);
        if (
            labels.Count > 2
            && finding.Confusion is { } confusion
            && design.Blocks.Count > 1
            && MostMixedUp(confusion) is var (first, second)
        )
        {
            yield return $"'{labels[first]}' and '{labels[second]}' are mixed up most: make them more different, or leave one out.";
        }

        if (design.OrderWarning is { } warning)
        {
            yield return warning;
        }
        else if (design.HasFreeOrder && finding.Trust == Trust.Verified)
        {
            yield return "Trials without a round were not shuffled, so the time of day or the headset's fit may be part of what was learnt: "
                + "a guided calibration rules that out.";
        }

        if (design.RepeatedSeconds > 0)
        {
            yield return $"Trials overlap by {Count(design.RepeatedSeconds, "second")}, which the check counted only once.";
        }
    }

    public static IEnumerable<string> OnSignal(Learner learner, Montage wanted, IReadOnlyList<Example> examples)
    {
        if (wanted.Names.Except(learner.Montage.Names).ToArray() is { Length: > 0 } dead)
        {
            yield return $"The model does without {string.Join(", ", dead)}, which gave no EEG: wet and seat those pads before the next calibration.";
        }

        var lost =
            1 - ((double)examples.Sum(learner.UsableSeconds) / examples.Sum(example => example.Trial.Eeg.Seconds));
        if (lost >= NotableLoss)
        {
            yield return $"{Percent(lost)} of the seconds had poor signal and were skipped: wet the pads and keep still.";
        }

        if (examples.Count(example => learner.FeaturesOf(example).Length == 0) is > 0 and var unused)
        {
            yield return $"{Count(unused, "trial")} had too little usable signal to learn from.";
        }
    }

    private static string Summary(Finding finding, int labelCount)
    {
        var design = finding.Design;
        var unit = design.IsAcrossPeople ? "subject" : "round";
        var result = finding.Confusion is { } confusion
            ? $"on {unit}s that it had not seen, the model was right {Percent(confusion.BalancedAccuracy)} of the time, where guessing gives {Percent(confusion.Chance)}"
                + (
                    confusion.Tested.Count() < labelCount
                        ? $" (only {confusion.Tested.Count()} of the {labelCount} labels could be tested)"
                        : ""
                )
            : "too little could be held out to check the model";
        if (finding.Trust == Trust.Verified)
        {
            return $"Verified: {result}. Calibrate again if the headset sits differently or the answers stop fitting.";
        }

        var needed = Verdict.RoundsNeeded(labelCount);
        var complete = design.Blocks.Count(block => block.DistinctBy(example => example.Class).Count() == labelCount);
        if (complete < needed)
        {
            var how =
                design.IsAcrossPeople ? ""
                : design.HasFreeOrder || design.HasInterleavedRounds
                    ? ", going from one label to another in changing order"
                : ", in shuffled order";
            return $"Not verified: {result}. With {labelCount} labels it takes {needed} {unit}s to rule out luck: "
                + $"add {Count(needed - complete, $"more {unit}")} with every label{how}.";
        }

        var remedy =
            design.IsAcrossPeople ? "People differ a lot: calibrate each wearer on their own trials."
            : finding.PValue <= 0.2 ? "It is close: one or two more rounds may settle it."
            : "Calibrate again with stronger cues, such as music or a vivid memory, or with states that differ more, such as rest and mental arithmetic.";
        return $"Not verified: {result}, which could be luck. Do not rely on its answers. {remedy}";
    }

    private static (int First, int Second)? MostMixedUp(Confusion confusion)
    {
        var pairs =
            from first in confusion.Tested
            from second in confusion.Tested
            where first < second
            let share = (confusion.Share(first, second) + confusion.Share(second, first)) / 2
            where share >= NotableMixUp
            orderby share descending
            select ((int, int)?)(first, second);
        return pairs.FirstOrDefault();
    }

    private static string Percent(double share) => $"{100 * share:0} %";

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
