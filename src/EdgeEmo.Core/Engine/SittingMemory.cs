using System.Runtime.InteropServices;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods.Tangent;

namespace EdgeEmo.Core.Engine;

/// <summary>What the engine has learnt about the present sitting. All zeros is a sitting that has just begun.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct SittingMemory
{
    public const int Bytes = SittingOffset.Bytes + sizeof(short) + sizeof(short);

    public SittingOffset Offset;

    /// <summary>The place of the next second in the match's window.</summary>
    public short WindowSecond;

    private short _match;

    public ProfileMatch Match
    {
        readonly get => (ProfileMatch)_match;
        set => _match = (short)value;
    }

    public readonly bool IsValid =>
        Offset.IsValid
        && WindowSecond is >= 0 and < Likeness.WindowSeconds
        && Match is ProfileMatch.Checking or ProfileMatch.Good or ProfileMatch.Poor;
}
