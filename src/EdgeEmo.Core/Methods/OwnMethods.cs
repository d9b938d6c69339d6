namespace EdgeEmo.Core.Methods;

/// <summary>
/// Checks on a method from outside the library. Without them its mistakes would show only later, as poor signal or as a
/// model that cannot be loaded.
/// </summary>
internal static class OwnMethods
{
    private const float SumTolerance = 0.01f;

    public static void CheckName(IMethod method)
    {
        ArgumentNullException.ThrowIfNull(method);
        var name = method.Name ?? "";
        if (Names.CheckAsWritten(name, "The method's name") != name)
        {
            throw new InputException($"The method's name {Names.Quote(name)} has spaces around it: remove them.");
        }

        // A stored model names its method, so one name must never stand for two.
        var builtIn = MethodCatalog.TryFind(name);
        if (MethodCatalog.IsThreshold(name) || (builtIn is not null && builtIn.GetType() != method.GetType()))
        {
            throw new InputException(
                $"{Names.Quote(name)} is the name of a built-in method: give your own method another name."
            );
        }
    }

    /// <summary>Tries a new classifier on the first second that it learnt from.</summary>
    public static void CheckFit(IMethod method, IClassifier classifier, TrainingSet data)
    {
        var features = data.Trials[0].Seconds[0];
        if (features.Length == 0)
        {
            throw new InvalidOperationException(
                $"The extractor of {method.Name} has no features: its Count must be 1 or more."
            );
        }

        var scores = new float[data.ClassCount];
        Array.Fill(scores, float.NaN);
        classifier.CreateScorer().Score(features, 0, scores);
        if (!scores.All(score => score >= 0) || Math.Abs(scores.Sum() - 1) > SumTolerance)
        {
            throw new InvalidOperationException(
                $"The scorer of {method.Name} gave the scores {string.Join(", ", scores)}: "
                    + $"it must write one for each of the {scores.Length} classes, from 0 to 1 and summing to 1."
            );
        }

        var sharpness = method.Sharpness(data.ClassCount);
        if (!ModelFormat.IsStorableSharpness(sharpness))
        {
            throw new InvalidOperationException(
                $"The sharpness of {method.Name} is {sharpness}: "
                    + $"it must be above 0 and at most {ModelFormat.GreatestSharpness}."
            );
        }
    }
}
