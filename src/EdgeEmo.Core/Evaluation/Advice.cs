using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Puts a verdict into sentences that a wearer can act on.</summary>
internal static class Advice
{
    private const double NotableMixUp = 0.25;
    private const double NotableLoss = 0.1;
    private const double CloseToSignificant = 0.2;

    public static IEnumerable<string> On(HeldOutEvidence evidence, IReadOnlyList<string> labels)
    {
        var design = evidence.Design;

        // A method that decides each axis on its own also has labels without trials, which no round needs.
        var taughtCount = Math.Max(2, design.Folds.SelectMany(fold => fold).ClassCount());
        yield return Summary(evidence, taughtCount);

        var canCompareLabels = taughtCount > 2 && design.Blocks.Count > 1;
        if (canCompareLabels && evidence.Confusion is { } confusion && MostMixedUp(confusion) is { } pair)
        {
            yield return $"'{labels[pair.First]}' and '{labels[pair.Second]}' are mixed up most: "
                + "make them more different, or leave one out.";
        }

        if (design.OrderWarning is { } warning)
        {
            yield return warning;
        }
        else if (design.HasFreeOrder && evidence.Trust == Trust.Verified)
        {
            yield return "Trials without a round were not shuffled, so the time of day or the headset's fit "
                + "may be part of what was learnt: a guided calibration rules that out.";
        }

        if (design.RepeatedSeconds > 0)
        {
            yield return $"Trials overlap by {Count(design.RepeatedSeconds, "second")}, "
                + "which the check counted only once.";
        }
    }

    public static IEnumerable<string> OnSignal(Learner learner, Montage wanted, IReadOnlyList<Example> examples)
    {
        var dead = wanted.Names.Except(learner.Montage.Names).ToArray();
        if (dead.Length > 0)
        {
            yield return $"The model does without {string.Join(", ", dead)}, which gave no EEG: "
                + "wet and seat those pads before the next calibration.";
        }

        var lost = 1 - ((double)examples.Sum(learner.UsableSeconds) / examples.Seconds());
        if (lost >= NotableLoss)
        {
            yield return $"{Percent(lost)} of the seconds had poor signal and were skipped: "
                + "wet the pads and keep still.";
        }

        var unused = examples.Count(example => learner.FeaturesOf(example).Length == 0);
        if (unused > 0)
        {
            yield return $"{Count(unused, "trial")} had too little usable signal to learn from.";
        }
    }

    private static string Summary(HeldOutEvidence evidence, int labelCount)
    {
        var design = evidence.Design;
        var unit = design.IsAcrossPeople ? "subject" : "round";
        var result = Result(evidence.Confusion, design.HeldOut == Split.Session ? "sitting" : unit, labelCount);
        if (evidence.Trust == Trust.Verified)
        {
            return design.HeldOut == Split.Round
                ? $"Verified: {result}. Expect less on another day. Check in at the start of later sittings: "
                    + $"from {TrialDesign.SittingsToHoldOut} sittings on, the verdict holds out whole ones."
                : $"Verified: {result}. Check in or calibrate again if the answers stop fitting.";
        }

        var needed = Verdict.RoundsNeeded(labelCount);
        var complete = design.Blocks.Count(block => block.ClassCount() == labelCount);
        if (complete < needed)
        {
            return $"Not verified: {result}. With {labelCount} labels it takes {needed} {unit}s to rule out luck: "
                + $"add {Count(needed - complete, $"more {unit}")} with every label{HowToOrder(design)}.";
        }

        return $"Not verified: {result}, which could be luck. Do not rely on its answers. {Remedy(evidence)}";
    }

    private static string Result(Confusion? confusion, string unit, int labelCount)
    {
        if (confusion is null)
        {
            return "too little could be held out to check the model";
        }

        var tested = confusion.Tested.Count();
        var caveat = tested < labelCount ? $" (only {tested} of the {labelCount} labels could be tested)" : "";
        return $"on {unit}s that it had not seen, the model was right {Percent(confusion.BalancedAccuracy)} "
            + $"of the time, where guessing gives {Percent(confusion.Chance)}{caveat}";
    }

    private static string HowToOrder(TrialDesign design)
    {
        if (design.IsAcrossPeople)
        {
            return "";
        }

        return design.HasFreeOrder || design.HasInterleavedRounds
            ? ", going from one label to another in changing order"
            : ", in shuffled order";
    }

    private static string Remedy(HeldOutEvidence evidence)
    {
        if (evidence.Design.IsAcrossPeople)
        {
            return "People differ a lot: calibrate each wearer on their own trials.";
        }

        if (evidence.PValue <= CloseToSignificant)
        {
            return "It is close: one or two more rounds may settle it.";
        }

        return "Calibrate again with stronger cues, such as music or a vivid memory, "
            + "or with states that differ more, such as rest and mental arithmetic.";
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
