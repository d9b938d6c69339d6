namespace EdgeEmo.Core.Signal;

/// <summary>The electrodes of a stream, in the order of its channels.</summary>
public sealed class Montage : IEquatable<Montage>
{
    private readonly Electrode[] _electrodes;

    /// <summary>
    /// Takes up to 64 names of the 10-10 system, in any letter case. One that is unknown or repeated is an
    /// <see cref="InputException"/>.
    /// </summary>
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

    /// <summary>Each channel's electrode, as the 10-10 system spells it.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The number of channels.</summary>
    public int Count => _electrodes.Length;

    /// <summary>The electrode of a channel, counted from 0.</summary>
    public Electrode this[int channel] => _electrodes[channel];

    /// <summary>The channel of an electrode, or -1.</summary>
    public int IndexOf(string name) =>
        Electrode.TryFind(name, out var electrode) ? Array.IndexOf(_electrodes, electrode) : -1;

    /// <summary>Whether both have the same electrodes in the same order.</summary>
    public bool Equals(Montage? other) => other is not null && _electrodes.AsSpan().SequenceEqual(other._electrodes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Montage);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The names, with spaces between them.</summary>
    public override string ToString() => string.Join(' ', Names);
}
