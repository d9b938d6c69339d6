using System.Runtime.CompilerServices;

namespace EdgeEmo.Core.Sources;

/// <summary>The headset's own opinion of one electrode's contact with the skin. The engine does not use it.</summary>
public enum ContactGrade : byte
{
    /// <summary>The headset has not said.</summary>
    Unknown,

    /// <summary>The pad does not touch the skin.</summary>
    None,

    /// <summary>The pad barely conducts.</summary>
    Bad,

    /// <summary>The pad conducts, and should be wetted or moved.</summary>
    Poor,

    /// <summary>The pad needs no attention.</summary>
    Good,
}

/// <summary>A grade for each channel of the montage.</summary>
[InlineArray(Limits.Electrodes)]
public struct ContactGrades
{
    private ContactGrade _first;
}
