using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Storage.Tests.Profiles;

internal static class SampleProfiles
{
    private static readonly Montage Occipital = new(["O1", "O2"]);

    public static Profile Trained { get; } = Train();

    /// <summary>An untrained profile that a test can tell from others by its one trial's label.</summary>
    public static Profile Tagged(string tag) =>
        new([new Trial(Clip(1, 10, new Random(1)), tag)], new MethodOptions(), null, null);

    public static byte[] Bytes(Profile profile)
    {
        var file = new MemoryStream();
        ProfileCodec.Write(file, profile);
        return file.ToArray();
    }

    /// <summary>A rhythm on slow noise, at an Emotiv's offset.</summary>
    private static EegClip Clip(int seconds, double rhythmHz, Random random)
    {
        var microvolts = new float[seconds * EegWindow.RateHz * 2];
        var drift = new double[2];
        for (var i = 0; i < microvolts.Length; i++)
        {
            drift[i % 2] = (0.9 * drift[i % 2]) + (12 * (random.NextDouble() - 0.5));
            microvolts[i] = (float)(
                4200 + drift[i % 2] + (8 * Math.Sin(Math.Tau * rhythmHz * (i / 2) / EegWindow.RateHz))
            );
        }

        return new EegClip(Occipital, microvolts);
    }

    private static Profile Train()
    {
        var random = new Random(2);
        var trials = new List<Trial>();
        for (var round = 1; round <= 2; round++)
        {
            var calm = new Trial(Clip(10, 10, random), "calm", new Rating(7, 2.5)) { Round = round, Subject = "=Zoë" };
            trials.Add(calm with { Start = new TrialStart(7, 20.5 * round) });
            trials.Add(new Trial(Clip(10, 20, random), "stressed") { Round = round, Subject = "=Zoë" });
        }

        trials[0].Eeg.Microvolts.AsSpan(20, 2).Fill(float.NaN);
        var options = new MethodOptions { Bands = ["alpha", "beta"], Neighbours = 5 };
        var result = Trainer.Train(trials, options);
        return new Profile(trials, options, result.Model, result.Report);
    }
}
