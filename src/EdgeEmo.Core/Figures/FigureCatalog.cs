using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Readings;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Figures;

/// <summary>
/// Every figure that recordings, Home Assistant and rules take from a state, beyond its fixed parts. A new one is a
/// line at the end of this list, so that no column of a recording's states ever moves.
/// </summary>
internal static class FigureCatalog
{
    public static IReadOnlyList<Figure> All { get; } =
    [
        new("cause", "With poor_signal: what most likely spoils the signal.", _ => new CauseMeter())
        {
            Words = WordsOf<SignalFault>(),
            Sensor = new FigureSensor("Cause of poor signal", "mdi:alert-circle-outline"),
        },
        Reading("delta", readings => readings.Delta),
        Reading("theta", readings => readings.Theta),
        Reading("alpha", readings => readings.Alpha),
        Reading("beta", readings => readings.Beta),
        Reading("gamma", readings => readings.Gamma),
        Reading("alpha_asymmetry", readings => readings.AlphaAsymmetry) with
        {
            Sensor = new FigureSensor("Frontal alpha asymmetry", "mdi:scale-unbalanced", StepHundredths: 25),
        },
        Reading("eyes", readings => (int?)readings.Eyes) with
        {
            Words = WordsOf<EyeState>(),
            Sensor = new FigureSensor("Eyes", "mdi:eye-outline"),
        },
        Reading("blinks", readings => readings.Blinks) with
        {
            Sensor = new FigureSensor("Blinks a second", "mdi:eye-closed", StepHundredths: 20),
        },
        Reading("muscle", readings => readings.MuscleMicrovolts) with
        {
            Sensor = new FigureSensor("Muscle tension", "mdi:arm-flex-outline", StepHundredths: 200),
        },
        Reading("motion", readings => readings.MotionCounts) with
        {
            Sensor = new FigureSensor("Head motion", "mdi:head-sync-outline", StepHundredths: 1000),
        },
    ];

    private static string[] WordsOf<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    private static Figure Reading(string name, Func<SignalReadings, float?> valueOf) =>
        new(name, "As in the signals topic.", _ => new ReadingMeter(valueOf)) { IsSignal = true };

    private sealed class ReadingMeter(Func<SignalReadings, float?> valueOf) : IFigureMeter
    {
        public float? Measure(in EmotionState state, EegWindow raw) => valueOf(state.Signals);
    }

    private sealed class CauseMeter : IFigureMeter
    {
        public float? Measure(in EmotionState state, EegWindow raw) => (int?)state.Cause;
    }
}
