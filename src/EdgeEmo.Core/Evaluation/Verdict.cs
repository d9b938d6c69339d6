using System.Numerics.Tensors;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// Whether a calibration shows more than luck. It works for any method, at the cost of two fits a round.
/// </summary>
public static class Verdict
{
    internal const double SignificanceLevel = 0.05;

    /// <summary>The fewest rounds with which even a perfect calibration can be verified.</summary>
    public static int RoundsNeeded(int labelCount) =>
        labelCount switch
        {
            // Exchanging labels alike in every round changes nothing, so the smallest p is 1 / (labels!)^(rounds - 1).
            <= 2 => 6,
            3 => 3,
            _ => 2,
        };

    internal static HeldOutEvidence Judge(Learner learner, IReadOnlyList<Example> examples, CancellationToken stop)
    {
        var design = new TrialDesign(examples);
        var answers = HoldOut(learner, design, stop);
        var labelCount = learner.Labels.Count;
        var confusion = Confusion.Sum(labelCount, answers.Values);
        if (confusion.Tested.Count() < 2)
        {
            return new HeldOutEvidence(design, null, null);
        }

        if (design.Blocks.Count < 2)
        {
            return new HeldOutEvidence(design, confusion, null);
        }

        // Permuting the held-out answers alone is too lenient, as each round both teaches and tests: about one
        // meaningless calibration in nine would pass. The test between rounds has no such flaw, and a calibration must
        // pass both.
        int[][] labels =
        [
            .. design.Blocks.Select(block => block.Select(example => example.Class).Distinct().ToArray()),
        ];
        var answerTerms = design.Blocks.Select((block, index) => AnswerTerm(block, index, answers, labelCount));
        var ofAnswers = PermutationTest.PValue(labelCount, labels, [.. answerTerms]);
        var ofRounds = PermutationTest.PValue(labelCount, labels, RoundAgreement.Terms(learner, design.Blocks, stop));
        return new HeldOutEvidence(design, confusion, Math.Max(ofAnswers, ofRounds));
    }

    /// <summary>The answers for each trial, by its index, from a model that has not seen its fold.</summary>
    private static Dictionary<int, Confusion> HoldOut(Learner learner, TrialDesign design, CancellationToken stop)
    {
        var answers = new Dictionary<int, Confusion>();
        foreach (var fold in design.Folds)
        {
            Example[] training = [.. design.Folds.Where(other => other != fold).SelectMany(other => other)];
            if (learner.TryFit(training, stop) is not { } model)
            {
                continue;
            }

            var retention = new EngineOptions().RetentionFor(model.Implementation);
            foreach (var example in fold)
            {
                var confusion = new Confusion(learner.Labels.Count);
                answers[example.Index] = confusion;
                var smoothed = new float[learner.Labels.Count];
                foreach (var scores in learner.Score(model, example))
                {
                    TensorPrimitives.MultiplyAdd(smoothed, retention, scores, smoothed);
                    confusion.Add(example.Class, TensorPrimitives.IndexOfMax<float>(smoothed));
                }
            }
        }

        return answers;
    }

    private static PermutationTest.Term AnswerTerm(
        Example[] block,
        int index,
        Dictionary<int, Confusion> answers,
        int labelCount
    )
    {
        var confusion = Confusion.Sum(
            labelCount,
            block.Select(example => answers.GetValueOrDefault(example.Index)).OfType<Confusion>()
        );
        var shares = new double[labelCount, labelCount];
        foreach (var label in confusion.Tested)
        {
            for (var answer = 0; answer < labelCount; answer++)
            {
                shares[answer, label] = confusion.Share(label, answer);
            }
        }

        return new PermutationTest.Term(null, index, shares);
    }
}
