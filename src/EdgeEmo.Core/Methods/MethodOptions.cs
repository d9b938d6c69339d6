namespace EdgeEmo.Core.Methods;

/// <summary>A method's name and the user's choices for it. Null leaves a choice to the method.</summary>
/// <param name="Method">
/// One of <see cref="MethodCatalog.Names"/>. For a method of your own, use <see cref="For"/>.
/// </param>
public sealed record MethodOptions(string Method = MethodOptions.DefaultMethod)
{
    /// <summary>The method that is trained where the user names none.</summary>
    public const string DefaultMethod = "tangent-knn";

    /// <summary>The 10-10 names of the only electrodes to use, two or more. Null or empty uses all.</summary>
    public IReadOnlyList<string>? Electrodes { get; init; }

    /// <summary>The names of the only bands to use, from <see cref="Signal.Band.All"/>.</summary>
    public IReadOnlyList<string>? Bands { get; init; }

    /// <summary>
    /// Whether blinks, eye movements and muscle are removed by ICA, which is fitted on the training trials.
    /// </summary>
    public bool? Ica { get; init; }

    /// <summary>Levels on each axis, 2 or 3, for trials that have ratings and no labels.</summary>
    public int? Levels { get; init; }

    /// <summary>How many stored seconds vote, for the nearest-neighbour methods.</summary>
    public int? Neighbours { get; init; }

    /// <summary>Named variants that the method offers, such as <c>lree</c> or <c>pearson</c>.</summary>
    public IReadOnlyList<string>? Variants { get; init; }

    /// <summary>The caller's own method. It is in use for as long as <see cref="Method"/> names it.</summary>
    internal IMethod? OwnMethod { get; init; }

    /// <summary>
    /// Options for a method of your own, which work wherever those of a built-in method do. Nothing is registered: the
    /// options carry the method, and so do their copies made by <c>with</c>.
    /// </summary>
    /// <exception cref="InputException">The method's name is not valid, or is that of a built-in method.</exception>
    public static MethodOptions For(IMethod method)
    {
        OwnMethods.CheckName(method);
        return new MethodOptions(method.Name) { OwnMethod = method };
    }

    internal IMethod FindMethod() =>
        OwnMethod is { } own && MethodCatalog.HasName(own, Method) ? own : MethodCatalog.Find(Method);
}
