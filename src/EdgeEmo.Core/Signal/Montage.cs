namespace EdgeEmo.Core.Signal;

/// <summary>The electrodes of a stream, in the order of its channels.</summary>
public sealed class Montage : IEquatable<Montage>
{
    private readonly Electrode[] _electrodes;

    public Montage(IEnumerable<string> names)
    {
        _electrodes = [.. names.Select(Electrode.Named)];
        Names = [.. _electrodes.Select(electrode => electrode.Name)];
        if (Count > Limits.Electrodes)
        {
            throw new InputException($"There are {Count} electrodes, and the limit is {Limits.Electrodes}.");
        }

        if (Names.GroupBy(name => name).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException($"The electrode {twice.Key} appears twice.");
        }
    }

    /// <summary>The EPOC family, in the vendor's display order.</summary>
    public static Montage Epoc { get; } = new("AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4".Split(' '));

    public IReadOnlyList<string> Names { get; }

    public int Count => _electrodes.Length;

    public Electrode this[int channel] => _electrodes[channel];

    /// <summary>The channel of an electrode, or -1.</summary>
    public int IndexOf(string name) =>
        Electrode.TryFind(name, out var electrode) ? Array.IndexOf(_electrodes, electrode) : -1;

    public bool Equals(Montage? other) => other is not null && _electrodes.AsSpan().SequenceEqual(other._electrodes);

    public override bool Equals(object? obj) => Equals(obj as Montage);

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    public override string ToString() => string.Join(' ', Names);
}
