using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Sorts trials into the groups that a split divides, and refuses trials that it cannot divide.</summary>
internal sealed class Cohorts
{
    private readonly List<string> _notes = [];

    public Cohorts(IReadOnlyList<Example> all, Split split)
    {
        var examples = Repeats.Remove(all);
        var repeated = all.Seconds() - examples.Seconds();
        if (repeated > 0)
        {
            _notes.Add($"Trials overlap by {repeated} s, which count only in the first trial that has them.");
        }

        Example[][] people = [.. examples.GroupBy(example => example.Trial.Subject).Select(own => own.ToArray())];
        if (split == Split.Subject)
        {
            if (people.Length <= 1)
            {
                throw new InputException(
                    "There is only one subject, so none can be left out: "
                        + "add a subject column with two people or more, or use --split round."
                );
            }

            Groups = [examples.ToArray()];
            People = people.Length;
        }
        else
        {
            Groups = Divisible(people, split);
            People = Groups.Count;
        }

        OrderWarning = TrialDesign.WarnOfOrder(examples, holdsOutRounds: split != Split.Subject);
        if (OrderWarning is { } warning)
        {
            _notes.Add(warning);
        }
    }

    public IReadOnlyList<Example[]> Groups { get; }

    public int People { get; }

    public string? OrderWarning { get; }

    public IReadOnlyList<string> Notes => _notes;

    private Example[][] Divisible(Example[][] people, Split split)
    {
        var hint = people.Length > 1 ? ", or use --split subject" : "";
        people = Keep(people, own => own.ClassCount() > 1, "one class", $"add trials with a second label{hint}");
        if (split == Split.Session)
        {
            return Keep(
                people,
                own => own.SessionCount() > 1,
                "one sitting",
                "add a session column with two sittings or more for a person, or use --split round"
            );
        }

        if (split != Split.Round)
        {
            return people;
        }

        people = Keep(
            people,
            own => own.RoundCount() > 1,
            "one round",
            $"record every label again in a second round{hint}"
        );
        var count = people.Count(own => own.GroupBy(example => example.Class).Any(label => label.RoundCount() == 1));
        if (count > 0)
        {
            _notes.Add(
                $"For {count} of {people.Length} people a label occurs in one round only. "
                    + "It cannot be learnt while it is held out, which lowers the result."
            );
        }

        return people;
    }

    private Example[][] Keep(Example[][] people, Func<Example[], bool> isFit, string lack, string remedy)
    {
        var kept = Array.FindAll(people, own => isFit(own));
        if (kept.Length == 0)
        {
            var who = people.Length > 1 ? "Each subject has" : "There is";
            throw new InputException($"{who} only {lack}, so nothing can be held out and tested: {remedy}.");
        }

        if (kept.Length < people.Length)
        {
            var leftOut = people.Except(kept).Select(own => Names.Quote(own[0].Trial.Subject ?? ""));
            _notes.Add($"Left out for having only {lack}: {string.Join(", ", leftOut)}.");
        }

        return kept;
    }
}
