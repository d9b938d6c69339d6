namespace EdgeEmo.Core.Sources;

/// <summary>How a source is doing. A value type, so that it can report each second without allocating.</summary>
public readonly struct HeadsetStatus
{
    /// <summary>Whether samples are arriving, and if not, why.</summary>
    public Connection Connection { get; init; }

    /// <summary>
    /// While not streaming, a source's own word for why, in snake_case, where none of <see cref="Connection"/>'s fits.
    /// It is published in place of that.
    /// </summary>
    public string? OwnConnection { get; init; }

    /// <summary>While not streaming: what is wrong and what to do about it.</summary>
    public string? Message { get; init; }

    /// <summary>The kind of headset, once it is known.</summary>
    public string? Model { get; init; }

    /// <summary>The driver for this model has not been checked on a real capture.</summary>
    public bool IsExperimental { get; init; }

    /// <summary>The electrodes and the rate, once they are known.</summary>
    public StreamFormat? Format { get; init; }

    /// <summary>From 0 to 100; null where the headset has not said.</summary>
    public int? BatteryPercent { get; init; }

    /// <summary>The reading behind <see cref="BatteryPercent"/>, in the headset's own units.</summary>
    public int? BatteryRaw { get; init; }

    /// <summary>Indexed by the channels of <see cref="Format"/>.</summary>
    public ContactGrades Contact { get; init; }

    /// <summary>Samples that arrived since the source started. One sample holds every channel.</summary>
    public long ReceivedSamples { get; init; }

    /// <summary>Samples that were missed since the source started.</summary>
    public long LostSamples { get; init; }

    /// <summary>Reports that came twice since the source started, and were dropped.</summary>
    public long RepeatedReports { get; init; }
}
