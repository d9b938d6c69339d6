namespace EdgeEmo.Core.Training;

/// <summary>A class whose trials leave too few seconds to learn from.</summary>
/// <param name="Cause">Sentences that say why, and what to do.</param>
internal sealed record ScarceClass(int Class, string Label, string Cause)
{
    private const int FewestSeconds = 3;

    /// <summary>
    /// With a smaller share of clean seconds, a label's lack of data is blamed on the signal, not on short trials.
    /// </summary>
    private const double LeastCleanShare = 0.8;

    public string Advice => $"{Names.Quote(Label)} was left out. {Cause}";

    /// <summary>Refuses the trials where fewer than two classes would be left without them.</summary>
    public static IReadOnlyList<ScarceClass> FindAll(Learner learner, IReadOnlyList<Example> examples)
    {
        List<ScarceClass> scarce =
        [
            .. examples.GroupBy(example => example.Class).Select(group => Judge(learner, group)).OfType<ScarceClass>(),
        ];
        if (scarce.Count > 0 && examples.ClassCount() - scarce.Count < 2)
        {
            throw new InputException(scarce[0].Cause);
        }

        return scarce;
    }

    private static ScarceClass? Judge(Learner learner, IGrouping<int, Example> group)
    {
        var learnt = group.Sum(example => learner.FeaturesOf(example).Length);
        if (learnt >= FewestSeconds)
        {
            return null;
        }

        var recorded = group.Seconds();
        var clean = group.Sum(learner.UsableSeconds);
        var label = learner.Labels[group.Key];
        var isPoor = recorded > FewestSeconds && clean < recorded * LeastCleanShare;
        var cause = isPoor
            ? $"There is too little clean signal for {Names.Quote(label)}: "
                + $"{clean} of its {recorded} seconds look like EEG. "
                + "Wet the pads, seat the headset and its reference sensors, keep still, and record it again."
            : $"The trials of {Names.Quote(label)} are too short: their {recorded} seconds leave {learnt} "
                + $"to learn from once the method has started up, and {FewestSeconds} are needed. "
                + "Use trials of 15 seconds or more.";

        // With no EEG at all it is not a small class but a wrong recording, which must not pass unnoticed.
        if (isPoor && clean == 0)
        {
            throw new InputException(cause);
        }

        return new ScarceClass(group.Key, label, cause);
    }
}
