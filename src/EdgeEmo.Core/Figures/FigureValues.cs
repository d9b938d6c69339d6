using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Figures;

/// <summary>
/// A value for each figure, at its place in the catalogue. Inline, so that a state needs no allocation.
/// </summary>
[InlineArray(Capacity)]
internal struct FigureValues : IEquatable<FigureValues>
{
    public const int Capacity = 12;

    private float? _first;

    /// <summary>At how many places the two differ.</summary>
    public readonly int CountChanges(in FigureValues other)
    {
        var changes = 0;
        for (var place = 0; place < Capacity; place++)
        {
            changes += this[place] == other[place] ? 0 : 1;
        }

        return changes;
    }

    // An inline array's own equality throws, and would take a record that holds one with it.
    public readonly bool Equals(FigureValues other) => CountChanges(other) == 0;

    public override readonly bool Equals(object? obj) => obj is FigureValues other && Equals(other);

    public override readonly int GetHashCode() => _first.GetHashCode();
}
