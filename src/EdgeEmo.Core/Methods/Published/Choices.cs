using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>A user's options, checked against what one method offers.</summary>
internal sealed class Choices
{
    private readonly MethodOptions _options;
    private readonly HashSet<string> _variants;

    public Choices(MethodOptions options, string method, params string[] offeredVariants)
    {
        _options = options;
        _variants = new HashSet<string>(
            options.Variants?.Select(variant => variant.Trim()) ?? [],
            StringComparer.OrdinalIgnoreCase
        );
        var unknown = _variants.Except(offeredVariants, StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (unknown is not null)
        {
            var remedy =
                offeredVariants.Length == 0
                    ? "it has none, so leave variants out"
                    : $"use {string.Join(", ", offeredVariants)}";
            throw new InputException($"{Names.Quote(unknown)} is not a variant of {method}: {remedy}.");
        }

        if (options.Neighbours is < 1 or > NearestNeighbours.MostNeighbours)
        {
            throw new InputException(
                $"{method} cannot use {options.Neighbours} neighbours: use 1 to {NearestNeighbours.MostNeighbours}."
            );
        }
    }

    public bool Has(string variant) => _variants.Contains(variant);

    /// <summary>The chosen bands from slow to fast, whatever order they were given in.</summary>
    public Band[] BandsOr(IEnumerable<Band> usual) =>
        [.. _options.Bands is { Count: > 0 } names ? Band.All.Intersect(names.Select(Band.Named)) : usual];
}
