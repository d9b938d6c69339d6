using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Training;

/// <summary>A trial with its class and round settled.</summary>
/// <param name="Index">Its place in the list of trials.</param>
internal sealed record Example(int Index, Trial Trial, int Class, int Round)
{
    /// <summary>Which of the trial's seconds count, from 0: all of them, unless a split cuts through trials.</summary>
    public Func<int, bool> Includes { get; init; } = _ => true;

    /// <summary>A table may number the rounds of each sitting from 1.</summary>
    public (int? Session, int Round) RoundKey => (Trial.Session, Round);

    public Example WithEeg(EegClip eeg) => this with { Trial = Trial with { Eeg = eeg } };
}
