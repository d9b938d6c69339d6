namespace EdgeEmo.Core.Signal;

/// <summary>
/// Whole seconds of EEG at 128 Hz, resampled but not yet cleaned or filtered: what a profile keeps of a trial.
/// <paramref name="Microvolts"/> has shape (samples, channels); NaN stands for a sample that was lost.
/// </summary>
public sealed record EegClip(Montage Montage, float[] Microvolts)
{
    public int Seconds => Microvolts.Length / (EegWindow.RateHz * Montage.Count);

    internal EegClip FirstSeconds(int seconds) =>
        seconds >= Seconds
            ? this
            : this with
            {
                Microvolts = Microvolts[..(seconds * EegWindow.RateHz * Montage.Count)],
            };

    /// <summary>The usable seconds on the wanted electrodes, each with its place in the clip. One window is filled again and again.</summary>
    internal IEnumerable<(int Second, EegWindow Window)> Cleaned(Montage wanted)
    {
        var signal = new CleanSignal(Montage, wanted);
        foreach (var (second, _) in Judged().Index().Where(judged => signal.Update(judged.Item) == SignalGrade.Usable))
        {
            yield return (second, signal.Window);
        }
    }

    /// <summary>Judges each second as the engine would, and yields the judge, which is valid until the next one.</summary>
    internal IEnumerable<SignalJudge> Judged()
    {
        var (judge, window) = (new SignalJudge(Montage), new EegWindow(Montage));
        for (var second = 0; second < Seconds; second++)
        {
            for (var sample = 0; sample < EegWindow.RateHz; sample++)
            {
                Microvolts
                    .AsSpan(((second * EegWindow.RateHz) + sample) * Montage.Count, Montage.Count)
                    .CopyTo(window.Sample(sample));
            }

            judge.Judge(window);
            yield return judge;
        }
    }
}
