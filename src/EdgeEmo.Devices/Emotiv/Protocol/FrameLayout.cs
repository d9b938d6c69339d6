namespace EdgeEmo.Devices.Emotiv.Protocol;

internal enum FrameKind
{
    Junk,
    Eeg,
    Motion,
}

/// <summary>
/// Where the fields lie in a decrypted report.
/// Both layouts send the electrodes in the order of <see cref="WireOrder"/>.
/// </summary>
internal abstract class FrameLayout
{
    /// <summary>The electrodes come in two halves, with other fields between them.</summary>
    protected const int SlotsPerHalf = 7;

    public static readonly string[] WireOrder = "F3 FC5 AF3 F7 T7 P7 O1 O2 P8 T8 F8 AF4 FC6 F4".Split(' ');

    public static PackedLayout Packed { get; } = new();

    public static WideLayout Wide { get; } = new();

    public abstract FrameKind KindOf(in Report frame);

    public abstract int Counter(in Report frame);

    /// <summary>Whether one counter may come straight after another, at any rate.</summary>
    public abstract bool Follows(int previous, int counter);

    /// <summary>How many frames a cycle of the EEG counter has.</summary>
    public abstract int CycleLength(int rateHz);

    /// <summary>The raw value of the electrode at this place of the wire order.</summary>
    public abstract int Count(in Report frame, int slot);

    /// <summary>
    /// The contact quality of the electrode whose turn it is. The last frame of a cycle has the battery instead.
    /// </summary>
    public abstract int Quality(in Report frame);

    public abstract int Battery(in Report frame);
}
