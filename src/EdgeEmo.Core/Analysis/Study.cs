using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Analysis;

/// <summary>Accuracy with one part of the signal or of the trials; or, where there is none, why not.</summary>
/// <param name="Name">
/// The part, such as <c>frontal</c>, <c>T7-T8</c>, <c>alpha</c> or <c>15 s</c>, or a value of a column.
/// </param>
/// <param name="Accuracy">Null where the method refused this part.</param>
/// <param name="Refusal">The method's reason, where there is no accuracy.</param>
public sealed record Condition(string Name, Accuracy? Accuracy, string? Refusal = null);

/// <summary>One way to divide the signal or the trials, with the accuracy of each part.</summary>
/// <param name="Name"><c>lobe</c>, <c>pair</c>, <c>band</c>, <c>trial_length</c>, or a column's name.</param>
/// <param name="Conditions">The parts.</param>
/// <param name="IsColumn">A column of the user's table, rather than a part of the signal.</param>
public sealed record Factor(string Name, IReadOnlyList<Condition> Conditions, bool IsColumn = false);

/// <summary>The papers' studies: which electrodes, bands and conditions carry the signal.</summary>
/// <param name="Overall">The evaluation with nothing varied.</param>
/// <param name="Correlations">For every target, band and electrode.</param>
/// <param name="Factors">Those of the signal, then those of the columns.</param>
public sealed record Study(
    EvaluationResult Overall,
    IReadOnlyList<BandCorrelation> Correlations,
    IReadOnlyList<Factor> Factors
)
{
    private static readonly int[] TrialLengthsSeconds = [5, 10, 15, 30, 60, 120];

    /// <summary>
    /// Evaluates the method as it is, and again with each lobe, pair of electrodes, band and length of trial.
    /// </summary>
    /// <param name="trials">With labels or ratings.</param>
    /// <param name="method">The method, and the choices that the variations start from.</param>
    /// <param name="options">What is held out. Only the overall evaluation has a control.</param>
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
            var runsBefore = runs;
            runs++;
            void Report(double done) => progress?.Invoke((runsBefore + done) / (variations.Length + 1));
            return Evaluator.Run(trials, varied, split, Report);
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
        var factors = new List<Factor>();
        foreach (var factor in variations.GroupBy(variation => variation.Factor))
        {
            var conditions = new List<Condition>();
            foreach (var variation in factor)
            {
                conditions.Add(Try(variation));
            }

            factors.Add(new Factor(factor.Key, conditions));
        }

        factors.AddRange(columns.Select(column => Grouped(overall, column.Name, column.Values)));
        return new Study(overall, correlations, factors);
    }

    /// <summary>The same models and answers, counted apart for each value.</summary>
    private static Factor Grouped(EvaluationResult overall, string name, IReadOnlyList<string> values)
    {
        var conditions = overall
            .Trials.Where(trial => trial.Answers.Seconds > 0)
            .OrderBy(trial => trial.Index)
            .GroupBy(trial => values[trial.Index])
            .Select(group => new Condition(group.Key, Accuracy.Of(group)));
        return new Factor(name, [.. conditions], IsColumn: true);
    }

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
            let pair = new[] { left.Name, right.Name }
            select new Variation("pair", $"{left.Name}-{right.Name}", method with { Electrodes = pair }, options);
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
