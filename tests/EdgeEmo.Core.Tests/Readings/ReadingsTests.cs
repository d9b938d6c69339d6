using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Readings;

public sealed class ReadingsTests
{
    private static readonly EegClip Eeg = Signals.Eeg(30, seed: 1);

    [Fact]
    public void MoreAlphaOnTheRightIsAPositiveAsymmetry()
    {
        var right = Montage.Epoc.IndexOf("F4");
        var lopsided = Eeg.Changed((_, channel, value) => channel == right ? 3 * value : value);
        static float Mean(EegClip clip) => Signals.Play(clip).Average(state => state.Signals.AlphaAsymmetry!.Value);

        Assert.Equal(Math.Log(9), Mean(lopsided) - Mean(Eeg), tolerance: 0.02);
    }

    [Fact]
    public void WhatTheElectrodesCannotGiveIsNull()
    {
        var back = Signals.Play(Eeg.Only("O1 O2"))[^1].Signals;
        var front = Signals.Play(Eeg.Only("AF3 AF4"))[^1].Signals;

        Assert.True(back is { Alpha: > 0, Eyes: not null, AlphaAsymmetry: null, Blinks: null, MotionCounts: null });
        Assert.True(front is { Alpha: > 0, Eyes: null, AlphaAsymmetry: not null, Blinks: 0 });
    }

    [Theory]
    [InlineData(SignalFault.NotWorn)]
    [InlineData(SignalFault.LooseElectrode)]
    [InlineData(SignalFault.Muscle)]
    [InlineData(SignalFault.Hum)]
    [InlineData(SignalFault.Noise)]
    [InlineData(SignalFault.TouchingPads)]
    [InlineData(SignalFault.LostSamples)]
    public void APoorSignalNamesItsCauseAndOnlyMuscleIsStillMeasured(SignalFault fault)
    {
        var random = new Random(1);
        var spoilt = Eeg.Changed(
            (time, channel, value) =>
                fault switch
                {
                    SignalFault.NotWorn => 4200 + (0.5 * random.Gaussian()),
                    SignalFault.LooseElectrode => value
                        + (channel < 8 ? 900 * Math.Sin((Math.Tau * 2 * time) + channel) : 0),
                    SignalFault.Muscle => value + (channel < 7 ? 25 * random.Gaussian() : 0),
                    SignalFault.Hum => 100 * Math.Sin((Math.Tau * 50.07 * time) + channel),
                    SignalFault.Noise => 50 * random.Gaussian(),
                    SignalFault.TouchingPads => Eeg.Microvolts[(int)(time * EegWindow.RateHz) * 14],
                    _ => double.NaN,
                }
        );

        var last = Signals.Play(spoilt)[^1];

        Assert.Equal((Reason.PoorSignal, fault), (last.Reason, last.Cause));
        Assert.Equal(default, last.Signals with { MuscleMicrovolts = null, Blinks = null });
        Assert.Equal(fault == SignalFault.Muscle, last.Signals.MuscleMicrovolts > 5);
    }

    [Fact]
    public void MotionIsTheSensorsDeviationWithoutItsCompassAndAPauseHidesAll()
    {
        var log = new StateLog();
        var format = new StreamFormat(Montage.Epoc, EegWindow.RateHz) { MotionChannels = ["GyroX", "GyroY", "MagX"] };
        var engine = new EmotionEngine(format, new EngineOptions(), log) { MeasuresSignals = true };
        for (var sample = 0; sample < 2 * EegWindow.RateHz; sample++)
        {
            engine.Hold = sample < EegWindow.RateHz ? Hold.None : Hold.Paused;
            engine.PushMotion([(short)(sample % 2 == 0 ? 120 : 80), 7, (short)sample]);
            engine.Push(Eeg.Microvolts.AsSpan(14 * sample, 14));
        }

        Assert.Equal(10, log.States[0].Signals.MotionCounts);
        Assert.Equal(default(SignalReadings), log.States[1].Signals);
    }

    [Fact]
    public void NoiseNeverPassesForAHissingAmplifier()
    {
        var random = new Random(2);
        var pair = Signals.Eeg(1200, seed: 2).Only("T7 T8");
        var turns = pair.Changed((time, _, value) => time % 60 < 20 ? value : 4200 + (12 * random.Gaussian()));

        var noisy = Signals.Play(turns).Where(state => (state.T - 1) % 60 >= 23);

        Assert.All(noisy, state => Assert.Null(state.Emotion));
    }
}
