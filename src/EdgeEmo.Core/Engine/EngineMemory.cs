using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Engine;

/// <summary>
/// All that the engine remembers for longer than its filters do. Recordings store these bytes, so a change needs a new
/// version. Version 1 ends before the sitting.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct EngineMemory
{
    public const int FirstVersionBytes = 124;
    public const int Bytes = FirstVersionBytes + SittingMemory.Bytes;
    public const int Votes = 5;
    public const sbyte NoEmotion = -1;
    private const int FirstVersion = 1;
    private const int CurrentVersion = 2;

    /// <summary>Far above what any stream gives, and far below what would overflow.</summary>
    private const float LargestTotal = 1e12f;

    public int Version;

    /// <summary>
    /// Decaying sums: of a model's scores, or in the first place of the fall of alpha. Divide by <see cref="Weight"/>.
    /// </summary>
    public LabelScores Sums;
    public float Weight;

    /// <summary>
    /// A bit for each of the last decisions, set for positive valence, and how many decisions there are.
    /// </summary>
    public byte PositiveVotes;
    public byte VoteCount;

    /// <summary>Indexes into the labels, or <see cref="NoEmotion"/>.</summary>
    public sbyte Steady;
    public sbyte Candidate;
    public int CandidateSeconds;

    public Baselines Baselines;
    public int BaselineSeconds;

    public SittingMemory Sitting;

    public static EngineMemory Empty =>
        new()
        {
            Version = CurrentVersion,
            Steady = NoEmotion,
            Candidate = NoEmotion,
        };

    /// <summary>Null for bytes of no version. Those of version 1 take the <paramref name="sitting"/> given.</summary>
    public static EngineMemory? Read(ReadOnlySpan<byte> bytes, SittingMemory sitting)
    {
        var version = bytes.Length == FirstVersionBytes ? FirstVersion : CurrentVersion;
        if (bytes.Length is not (FirstVersionBytes or Bytes) || MemoryMarshal.Read<int>(bytes) != version)
        {
            return null;
        }

        var memory = new EngineMemory { Sitting = sitting };
        bytes.CopyTo(MemoryMarshal.AsBytes(new Span<EngineMemory>(ref memory)));
        return memory with { Version = CurrentVersion };
    }

    public readonly void WriteFirstVersion(Span<byte> into)
    {
        var memory = this with { Version = FirstVersion };
        MemoryMarshal.AsBytes(new Span<EngineMemory>(ref memory))[..FirstVersionBytes].CopyTo(into);
    }

    /// <summary>Forgets what was said and the sitting, and keeps the wearer's baseline.</summary>
    public void ForgetEmotion() => this = Empty with { Baselines = Baselines, BaselineSeconds = BaselineSeconds };

    /// <summary>
    /// Counts one more second of an emotion, or of <see cref="NoEmotion"/>, and returns the steady one.
    /// </summary>
    public int Hold(int emotion, int steadySeconds)
    {
        CandidateSeconds = emotion == Candidate ? Math.Min(CandidateSeconds + 1, steadySeconds) : 1;
        Candidate = (sbyte)emotion;
        if (emotion == NoEmotion || CandidateSeconds >= steadySeconds)
        {
            Steady = Candidate;
        }

        return Steady;
    }

    public readonly bool IsValid(int labelCount)
    {
        // One sum tests every number at once: NaN or an infinity in any of them spoils it.
        var total = Math.Abs(Weight);
        foreach (var sum in Sums)
        {
            total += Math.Abs(sum);
        }

        foreach (var baseline in Baselines)
        {
            if (baseline.Seconds < 0)
            {
                return false;
            }

            total += Math.Abs(baseline.LogPower) + baseline.Seconds;
        }

        return Sitting.IsValid
            && total < LargestTotal
            && Weight >= 0
            && VoteCount <= Votes
            && PositiveVotes >> VoteCount == 0
            && Steady >= NoEmotion
            && Steady < labelCount
            && Candidate >= NoEmotion
            && Candidate < labelCount
            && CandidateSeconds >= 0
            && BaselineSeconds >= 0;
    }
}

/// <summary>The running mean of one source's log alpha power.</summary>
internal record struct Baseline(float LogPower, float Seconds);

/// <summary>Four electrodes at the back of the head, then the whole head.</summary>
[InlineArray(5)]
internal struct Baselines
{
    private Baseline _first;
}
