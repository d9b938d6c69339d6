namespace EdgeEmo.Storage.Recordings;

/// <summary>Settles what a file does not say.</summary>
public sealed record ReadOptions
{
    public double? RateHz { get; init; }

    /// <summary>
    /// A name for each column, with <c>_</c> for one to skip; or, where the file names its electrodes, those to keep.
    /// </summary>
    public IReadOnlyList<string>? Channels { get; init; }
}
