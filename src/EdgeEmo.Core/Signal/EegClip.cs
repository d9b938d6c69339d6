namespace EdgeEmo.Core.Signal;

/// <summary>
/// Whole seconds of EEG at 128 Hz, resampled but not yet cleaned or filtered: what a profile keeps of a trial.
/// <see cref="ClipReader"/> makes them from a recording at any rate.
/// </summary>
/// <param name="Montage">The electrode of each channel.</param>
/// <param name="Microvolts">Shape (samples, channels). NaN stands for a sample that was lost.</param>
public sealed record EegClip(Montage Montage, float[] Microvolts)
{
    /// <summary>Its length. Samples after the last whole second do not count.</summary>
    public int Seconds => Microvolts.Length / (EegWindow.RateHz * Montage.Count);

    internal EegClip FirstSeconds(int seconds) =>
        seconds >= Seconds ? this : new EegClip(Montage, Microvolts[..(seconds * EegWindow.RateHz * Montage.Count)]);

    /// <summary>
    /// The usable seconds on the wanted electrodes, each with its place in the clip. One window is filled again and
    /// again.
    /// </summary>
    internal IEnumerable<(int Second, EegWindow Window)> Cleaned(Montage wanted)
    {
        var signal = new CleanSignal(Montage, wanted);
        foreach (var (second, judge) in Judged().Index())
        {
            if (signal.Update(judge) == SignalGrade.Usable)
            {
                yield return (second, signal.Window);
            }
        }
    }

    /// <summary>
    /// Judges each second as the engine would, and yields the judge, which is valid until the next one.
    /// </summary>
    internal IEnumerable<SignalJudge> Judged()
    {
        var judge = new SignalJudge(Montage);
        var window = new EegWindow(Montage);
        for (var second = 0; second < Seconds; second++)
        {
            for (var sample = 0; sample < EegWindow.RateHz; sample++)
            {
                var start = ((second * EegWindow.RateHz) + sample) * Montage.Count;
                Microvolts.AsSpan(start, Montage.Count).CopyTo(window.Sample(sample));
            }

            judge.Judge(window);
            yield return judge;
        }
    }
}
