namespace EdgeEmo.Devices.Emotiv.Usb;

/// <summary>The machine's USB HID devices.</summary>
internal interface IHidBus
{
    /// <summary>Every interface that has one of Emotiv's USB ids. Needs no permission.</summary>
    IReadOnlyList<HidInterface> List();

    /// <summary>
    /// Null for an interface that carries no EEG.
    /// Throws <see cref="UnauthorizedAccessException"/> or <see cref="IOException"/>.
    /// </summary>
    IHidLink? Open(HidInterface candidate);
}

/// <summary>An open EEG interface.</summary>
internal interface IHidLink : IDisposable
{
    /// <summary>
    /// Reads one report and returns its length, or 0 when none came in time.
    /// Throws <see cref="IOException"/> once unplugged.
    /// </summary>
    int Read(Span<byte> buffer, TimeSpan timeout);

    /// <summary>Returns the feature report's length, or 0 when the dongle gives none.</summary>
    int ReadFeatureReport(Span<byte> buffer);
}

/// <summary>A dongle has two, with the same strings.</summary>
internal sealed record HidInterface(string Node, string? Serial, string? Product)
{
    /// <summary>A headset on its charging cable has the dongle's USB id, and sends no EEG.</summary>
    public bool IsChargingCable =>
        Product?.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() is "EPOC+" or "EPOCX" or "INSIGHT";
}
