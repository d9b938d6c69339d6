using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Fuzz;

/// <summary>EEG and files as small as the product accepts, so that the fuzzer's changes fall on what matters.</summary>
internal static class MadeUp
{
    public static EegClip Eeg(Montage montage, int seconds, double rhythmHz)
    {
        var random = new Random((int)rhythmHz);
        var microvolts = new float[seconds * EegWindow.RateHz * montage.Count];
        for (var i = 0; i < microvolts.Length; i++)
        {
            var time = (double)(i / montage.Count) / EegWindow.RateHz;
            double Wave(double hz) => Math.Sin((Math.Tau * hz * time) + (i % montage.Count));

            // Without a slow wave it would pass for a headset that nobody wears.
            microvolts[i] = (float)((20 * Wave(rhythmHz)) + (10 * Wave(hz: 3)) + Noise(random));
        }

        return new EegClip(montage, microvolts);
    }

    public static Trial[] Trials(string electrodes, int seconds, bool hasLabels)
    {
        var montage = new Montage(electrodes.Split(' '));
        return
        [
            new(Eeg(montage, seconds, rhythmHz: 10), hasLabels ? "calm" : null, new Rating(7, 2)) { Round = 1 },
            new(Eeg(montage, seconds, rhythmHz: 18), hasLabels ? "tense" : null, new Rating(2, 8)) { Round = 1 },
        ];
    }

    /// <summary>Two electrodes and a marker a second.</summary>
    public static byte[] Table(int seconds, int rateHz)
    {
        var random = new Random(1);
        string Row(int row) =>
            $"{(double)row / rateHz},{Noise(random):0.#},{Noise(random):0.#},{(row % rateHz == 1 ? "cue" : "")}\n";
        return Inputs.Of("time,O1,O2,marker\n" + string.Concat(Enumerable.Range(0, seconds * rateHz).Select(Row)));
    }

    public static byte[] Edf(int seconds, int rateHz)
    {
        var table = Inputs.Store("made-up.csv", Table(seconds, rateHz));
        var path = Inputs.Store("made-up.edf", null);
        EdfExport.Write(() => RecordingFile.Open(table), path);
        return File.ReadAllBytes(path);
    }

    private static double Noise(Random random) => 10 * (random.NextDouble() - 0.5);
}
