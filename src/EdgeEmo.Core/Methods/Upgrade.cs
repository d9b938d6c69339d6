using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Methods;

/// <summary>Gives a model of release 0.1.0 what later ones learn, from the trials that it was trained on.</summary>
public static class Upgrade
{
    /// <summary>
    /// Adds the match, and what carried the labels. A <c>tangent-knn</c> model is fitted again, so that it adapts to a
    /// sitting; any other keeps its answers. The labels, the verdict, its advice and a re-centring stay as they were.
    /// </summary>
    /// <param name="stored">A model without <see cref="EmotionModel.JudgesMatch"/>, and its report.</param>
    /// <param name="trials">Those with a label that the model lacks are passed over.</param>
    /// <exception cref="InputException">The trials cannot be used.</exception>
    public static TrainingResult Of(TrainingResult stored, IReadOnlyList<Trial> trials)
    {
        var (model, report) = stored;
        if (report.CarriedBy is not null)
        {
            // A later release trained it, from too little signal to judge a match by.
            return stored;
        }

        Trial[] taught = [.. trials.Where(trial => IsTaught(trial, model))];
        var labelled = new LabelledTrials(taught, model.Options);
        var learner = new Learner(model.Implementation, model.Options, model.Montage, labelled);
        var examples = labelled.Examples;
        if (model.Classifier is TangentClassifier && labelled.Labels.SequenceEqual(model.Labels))
        {
            var fitted = learner.Fit(examples, CancellationToken.None);
            var corrections = ((TangentClassifier)model.Classifier).Corrections;
            var classifier = (TangentClassifier)fitted.Classifier with { Corrections = corrections };
            model = model with { Classifier = classifier, Artefacts = fitted.Artefacts };
        }

        var carriers = Carriers.Find(learner, examples, CancellationToken.None);
        var people = taught.Select(trial => trial.Subject).OfType<string>().Distinct().Count();
        var heldOut = people > 1 ? Split.Subject : Split.Round;
        return new TrainingResult(
            LikenessTrainer.AddTo(model, learner, examples, CancellationToken.None),
            report with
            {
                CarriedBy = [.. carriers.Select(finding => finding.Cause)],
                HeldOut = report.BalancedAccuracy is null ? null : heldOut,
            }
        );
    }

    private static bool IsTaught(Trial trial, EmotionModel model) =>
        trial.Label is null || model.Labels.Select(Names.CheckLabel).Contains(Names.CheckLabel(trial.Label));
}
