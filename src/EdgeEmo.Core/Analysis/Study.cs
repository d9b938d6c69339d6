using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Analysis;

/// <summary>Accuracy with one part of the signal or of the trials; or, where there is none, why not.</summary>
public sealed record Condition(string Name, Accuracy? Accuracy, string? Refusal = null);

/// <param name="IsColumn">A column of the user's table, rather than a part of the signal.</param>
public sealed record Factor(string Name, IReadOnlyList<Condition> Conditions, bool IsColumn = false);

/// <summary>The papers' studies: which electrodes, bands and conditions carry the signal.</summary>
public sealed record Study(
    EvaluationResult Overall,
    IReadOnlyList<BandCorrelation> Correlations,
    IReadOnlyList<Factor> Factors
)
{
    private static readonly int[] TrialLengthsSeconds = [5, 10, 15, 30, 60, 120];

    /// <param name="columns">For each column to group by, its value in each trial.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    public static Study Run(
        IReadOnlyList<Trial> trials,
        MethodOptions method,
        EvaluationOptions options,
        IReadOnlyList<(string Name, IReadOnlyList<string> Values)> columns,
        Action<double>? progress = null
    )
    {
        var correlations = BandCorrelations.Of(trials, method);
        var variations = Variations(trials, method, options with { HasControl = false }).ToArray();
        var runs = 0;
        EvaluationResult Evaluate(MethodOptions varied, EvaluationOptions split)
        {
            var before = runs++;
            return Evaluator.Run(trials, varied, split, done =>
                progress?.Invoke((before + done) / (variations.Length + 1))
            );
        }

        Condition Try(Variation variation)
        {
            try
            {
                return new Condition(variation.Name, Evaluate(variation.Method, variation.Options).Accuracy);
            }
            catch (InputException refusal)
            {
                return new Condition(variation.Name, null, refusal.Message);
            }
        }

        var overall = Evaluate(method, options);
        var factors = variations
            .GroupBy(variation => variation.Factor)
            .Select(factor => new Factor(factor.Key, [.. factor.Select(Try)]));
        return new Study(
            overall,
            correlations,
            [.. factors, .. columns.Select(column => Grouped(overall, column.Name, column.Values))]
        );
    }

    /// <summary>The same models and answers, counted apart for each value.</summary>
    private static Factor Grouped(EvaluationResult overall, string name, IReadOnlyList<string> values) =>
        new(
            name,
            [
                .. overall
                    .Trials.Where(trial => trial.Answers.Seconds > 0)
                    .OrderBy(trial => trial.Index)
                    .GroupBy(trial => values[trial.Index])
                    .Select(group => new Condition(group.Key, Accuracy.Of(group))),
            ],
            IsColumn: true
        );

    private static IEnumerable<Variation> Variations(
        IReadOnlyList<Trial> trials,
        MethodOptions method,
        EvaluationOptions options
    )
    {
        var montage = ElectrodeChoice.Wanted(trials, method);
        var electrodes = montage.Names.Select(Electrode.Named).ToArray();
        var lobes =
            from lobe in Lobes.All
            let names = electrodes
                .Where(electrode => Lobes.Of(electrode) == lobe)
                .Select(electrode => electrode.Name)
                .ToArray()
            where names.Length > 0
            select new Variation("lobe", lobe, method with { Electrodes = names }, options);
        var pairs =
            from left in electrodes
            from right in electrodes
            where left.X < 0 && right.X == -left.X && right.Y == left.Y
            orderby left.Y descending
            select new Variation(
                "pair",
                $"{left.Name}-{right.Name}",
                method with
                {
                    Electrodes = [left.Name, right.Name],
                },
                options
            );
        var bands =
            from band in method.Bands is { Count: > 0 } chosen ? chosen : Band.All.Select(band => band.Name)
            select new Variation("band", band, method with { Bands = [band] }, options);
        var lengths =
            from seconds in TrialLengthsSeconds
            where seconds < trials.Max(trial => trial.Eeg.Seconds)
            select new Variation("trial_length", $"{seconds} s", method, options with { TrainingSeconds = seconds });
        return [.. lobes, .. pairs, .. bands, .. lengths];
    }

    private sealed record Variation(string Factor, string Name, MethodOptions Method, EvaluationOptions Options);
}
