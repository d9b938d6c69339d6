using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>A stretch of EEG with what the wearer felt: a label, a rating or both.</summary>
/// <param name="Eeg">Its first second only settles the filters, so 15 s or more is best.</param>
/// <param name="Label">Letters, digits, '-' and '_', in any case. With none, the rating names the class.</param>
/// <param name="Rating">Places the label on the scales of valence and arousal.</param>
public sealed record Trial(EegClip Eeg, string? Label, Rating? Rating = null)
{
    /// <summary>Trials of one round are held out together. Without it, a class's n-th trial is in round n.</summary>
    public int? Round { get; init; }

    /// <summary>
    /// The sitting, from putting the headset on to taking it off, as any number that tells it from the wearer's others.
    /// Trials without one count as one sitting.
    /// </summary>
    public int? Session { get; init; }

    /// <summary>It came from a check-in, and may make room when a profile is full.</summary>
    public bool IsCheckIn { get; init; }

    /// <summary>What the wearer did to bring the state about. Null where it was recalled, or came by itself.</summary>
    public EvokingTask? Task { get; init; }

    /// <summary>Who wore the headset. With several people, training holds out people instead of rounds.</summary>
    public string? Subject
    {
        get;
        init => field = value is null ? null : Names.Normalize(value);
    }

    /// <summary>Where it is known, it shows whether the rounds really followed one another.</summary>
    public TrialStart? Start { get; init; }
}

/// <summary>
/// When a trial began. Times compare only on the same <paramref name="Clock"/>: one recording, or one run of the
/// daemon.
/// </summary>
/// <param name="Clock">Any number that tells this clock from the others.</param>
/// <param name="Seconds">The time on that clock.</param>
public readonly record struct TrialStart(int Clock, double Seconds);
