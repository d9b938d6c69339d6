using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Emotions;

/// <summary>
/// A score from 0 to 1 for each label, indexed like <see cref="EmotionState.Labels"/>. They sum to 1, and the places
/// beyond the last label hold 0.
/// </summary>
[InlineArray(Limits.Labels)]
public struct LabelScores
{
    private float _first;

    /// <summary>The label with the highest score. Of equals, the first leads.</summary>
    internal readonly int Leader(int labelCount)
    {
        var leader = 0;
        for (var label = 1; label < labelCount; label++)
        {
            if (this[label] > this[leader])
            {
                leader = label;
            }
        }

        return leader;
    }
}
