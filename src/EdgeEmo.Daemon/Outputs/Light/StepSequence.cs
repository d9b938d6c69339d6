namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Values in turn, each for so many milliseconds.</summary>
internal sealed class StepSequence<T>(params (T Value, int Milliseconds)[] steps)
{
    public TimeSpan Length { get; } = TimeSpan.FromMilliseconds(steps.Sum(step => step.Milliseconds));

    /// <summary>
    /// It repeats. The time left is that of the step; a rhythm of one step never changes, and has none.
    /// </summary>
    public (T Value, TimeSpan? Left) At(TimeSpan elapsed)
    {
        var intoRound = TimeSpan.FromTicks(elapsed.Ticks % Length.Ticks);
        var index = 0;
        var stepEnd = TimeSpan.FromMilliseconds(steps[0].Milliseconds);
        while (stepEnd <= intoRound)
        {
            index++;
            stepEnd += TimeSpan.FromMilliseconds(steps[index].Milliseconds);
        }

        return (steps[index].Value, steps.Length == 1 ? null : stepEnd - intoRound);
    }
}
