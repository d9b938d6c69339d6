using System.Numerics;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Signal;

public class SignalQualityTests
{
    private static readonly EegClip Eeg = Signals.Eeg(40, 1);

    public static MatrixTheoryData<string, double> Noises =>
        new(["flat", "white", "uniform", "50 Hz", "60 Hz", "hum and hiss", "harmonics", "NaN"], [128, 256]);

    [Theory]
    [MemberData(nameof(Noises))]
    public void NoiseGivesNoEmotionAtAnyAmplitude(string kind, double rateHz)
    {
        var random = new Random(1);
        Func<double, int, double> shape = kind switch
        {
            "flat" => (_, _) => 1,
            "white" => (_, _) => random.Gaussian(),
            "uniform" => (_, _) => random.NextDouble(),
            "50 Hz" => (time, channel) => Math.Sin((Math.Tau * 50.07 * time) + channel),
            "60 Hz" => (time, _) => Math.Sin(Math.Tau * 60 * time),
            "hum and hiss" => (time, _) => Math.Sin(Math.Tau * 49.9 * time) + (0.05 * random.Gaussian()),
            "harmonics" => (time, _) => Math.Sin(Math.Tau * 60.02 * time) + (0.3 * Math.Sin(Math.Tau * 120.04 * time)),
            _ => (_, _) => double.NaN,
        };
        foreach (var montage in new[] { Montage.Epoc, new Montage(["T7", "T8"]) })
        {
            foreach (var microvolts in new[] { 0.5, 5, 20, 100, 1000, 8400, 1e30 })
            {
                var noise = Signals.Of(
                    20,
                    (time, channel) => 4200 + (microvolts * shape(time, channel)),
                    rateHz,
                    montage.Count
                );
                var states = Signals.Play(new EegClip(montage, noise), rateHz: rateHz);
                Assert.True(
                    states[3..].All(state => state.Reason == Reason.PoorSignal),
                    $"{microvolts} microvolts on {montage}"
                );
            }
        }
    }

    [Fact]
    public void NoiseThatWasLowPassedGivesNoEmotion()
    {
        var random = new Random(1);
        var states = Signals.Play(
            new EegClip(Montage.Epoc, Signals.Of(60, (_, _) => 20 * random.Gaussian(), rateHz: 100)),
            rateHz: 100
        );
        Assert.All(states, state => Assert.Equal(Reason.PoorSignal, state.Reason));
    }

    [Fact]
    public void IdenticalChannelsGiveNoEmotionButASharedRhythmDoes()
    {
        var random = new Random(1);
        var copied = Eeg.Changed((time, _, _) => Eeg.Microvolts[(int)(time * 128) * 14]);
        var sine = Eeg.Changed((time, _, _) => 30 * Math.Sin(Math.Tau * 10 * time));
        Assert.All(new[] { copied, copied.Only("AF3 T7 O1 O2"), sine }.SelectMany(clip => Signals.Play(clip)), state =>
            Assert.Equal(Reason.PoorSignal, state.Reason)
        );
        Assert.All(Signals.Play(sine.Changed((_, _, value) => value + (0.5 * random.Gaussian())))[10..], state =>
            Assert.NotNull(state.Emotion)
        );
    }

    [Fact]
    public void TheEmotionGoesWithTheSignalAndComesBackWithIt()
    {
        var random = new Random(1);
        var states = Signals.Play(
            Eeg.Changed((time, _, value) => time is >= 20 and < 30 ? 8400 * random.NextDouble() : value)
        );
        Assert.All(states[20..30], state =>
            Assert.True(state is { Reason: Reason.PoorSignal, SteadyEmotion: null, Quality: 0 })
        );
        Assert.All(states[34..], state => Assert.NotNull(state.Emotion));
    }

    [Theory]
    [InlineData("blink")]
    [InlineData("spike")]
    [InlineData("pop")]
    [InlineData("NaN")]
    [InlineData("infinity")]
    [InlineData("dropout")]
    [InlineData("hum")]
    public void ADisturbanceNeitherBlanksTheStateNorLingers(string kind)
    {
        static double Blink(double time, int channel) =>
            400 * Math.Max(0, Montage.Epoc[channel].Y) * Math.Exp(-Math.Pow((time - 20.5) / 0.08, 2));
        double Disturb(double time, int channel, float value) =>
            kind switch
            {
                "blink" => value + Blink(time, channel),
                "spike" => time == 20.5 ? 715897 : value,
                "pop" => time >= 20.5 ? value + 3000 : value,
                "NaN" => time == 20.5 ? double.NaN : value,
                "infinity" => time == 20.5 ? double.PositiveInfinity : value,
                "dropout" => time is >= 20.3 and < 21.4 ? double.NaN : value,
                _ => value + (300 * Math.Sin(Math.Tau * 50.05 * time)),
            };

        var disturbed = Signals.Play(Eeg.Changed(Disturb));
        Assert.All(disturbed[10..], state => Assert.NotNull(state.Emotion));
        Assert.All(Signals.Play(Eeg).Zip(disturbed).Skip(30), pair =>
            Assert.Equal(pair.First.Arousal!.Value, pair.Second.Arousal!.Value, 0.08)
        );
    }

    [Fact]
    public void ASpikeThatTheResamplerSmearsDoesNotBlankTheState()
    {
        var clip = Signals.Eeg(60, 1, rhythmHz: 5).Changed((time, _, value) => time is 41 or 49.75 ? 715897 : value);
        Assert.All(Signals.Play(clip, rateHz: 256)[10..], state => Assert.NotNull(state.Emotion));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(double.NaN, 0)]
    [InlineData(4200, 30)]
    [InlineData(4200, 2000)]
    public void TwoDeadElectrodesAreNamedAndFilledIn(double level, double noiseMicrovolts)
    {
        var random = new Random(1);
        var clip = Eeg.Changed(
            (time, channel, value) =>
                time >= 15 && channel is 0 or 7 ? level + (noiseMicrovolts * random.Gaussian()) : value
        );
        var states = Signals.Play(clip);
        Assert.All(states[10..], state => Assert.NotNull(state.Emotion));
        Assert.InRange(states[16..].Count(state => state.BadChannels == 0b1000_0001), 22, 24);

        var filled = clip.Cleaned(Montage.Epoc)
            .Where(usable => BitOperations.PopCount(usable.Window.BadChannels) == 2)
            .Select(usable => Enumerable.Range(0, 128).Select(i => usable.Window.Sample(i)[7]).ToArray());
        Assert.All(filled, second => Assert.InRange(second.Max() - second.Min(), 10, 150));
    }

    [Fact]
    public void CleaningLeavesEegAsItWasAndTakesOutMains()
    {
        static float[] LastSecondOf(EegClip clip)
        {
            var signal = new CleanSignal(Montage.Epoc, Montage.Epoc);
            foreach (var judge in clip.Judged())
            {
                signal.Update(judge);
            }

            var values = Enumerable.Range(0, 128).Select(i => signal.Window.Sample(i)[6]).ToArray();
            return [.. values.Select(value => value - values.Average())];
        }

        var raw = Enumerable.Range(39 * 128, 128).Select(sample => Eeg.Microvolts[(sample * 14) + 6]).ToArray();
        var hummed = LastSecondOf(
            Eeg.Changed(
                (time, _, value) =>
                    value + (100 * Math.Sin(Math.Tau * 50 * time)) + (100 * Math.Sin(Math.Tau * 60 * time))
            )
        );
        Assert.All(hummed.Zip(raw), pair => Assert.Equal(pair.Second - raw.Average(), pair.First, 3f));
    }
}
