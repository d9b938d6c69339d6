using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Readings;

namespace EdgeEmo.Daemon.Contract;

/// <summary>
/// What one second of EEG shows with no calibration. None of it is a feeling. A figure that the electrodes or the
/// signal cannot give is null.
/// </summary>
/// <param name="T">As in the state.</param>
/// <param name="Bands">Null for a second that is not usable.</param>
/// <param name="AlphaAsymmetry">The natural logarithm of right over left frontal alpha power.</param>
/// <param name="Eyes">Judged by alpha at the back of the head, so it follows a change after a few seconds.</param>
/// <param name="Blinks">How many began in this second.</param>
/// <param name="Muscle">The root mean square from 30 to 50 Hz, in microvolts.</param>
/// <param name="Motion">How much the motion sensor's readings vary, in its own counts.</param>
internal sealed record SignalsMessage(
    long T,
    BandPowers? Bands,
    double? AlphaAsymmetry,
    EyeState? Eyes,
    int? Blinks,
    double? Muscle,
    double? Motion
)
{
    private const int Decimals = 3;

    public static SignalsMessage Of(in EmotionState state)
    {
        var readings = state.Signals;
        var bands = readings
            is { Delta: { } delta, Theta: { } theta, Alpha: { } alpha, Beta: { } beta, Gamma: { } gamma }
            ? new BandPowers(Round(delta), Round(theta), Round(alpha), Round(beta), Round(gamma))
            : null;
        return new SignalsMessage(
            state.T,
            bands,
            Round(readings.AlphaAsymmetry),
            readings.Eyes,
            readings.Blinks,
            Round(readings.MuscleMicrovolts),
            Round(readings.MotionCounts)
        );
    }

    // Adding zero turns -0 into 0.
    private static double Round(float value) => Math.Round(value, Decimals) + 0.0;

    private static double? Round(float? value) => value is { } number ? Round(number) : null;
}

/// <summary>In square microvolts, as means of the usable electrodes.</summary>
/// <param name="Delta">Below 4 Hz.</param>
/// <param name="Theta">From 4 to 8 Hz.</param>
/// <param name="Alpha">From 8 to 13 Hz.</param>
/// <param name="Beta">From 13 to 30 Hz.</param>
/// <param name="Gamma">From 30 to 50 Hz.</param>
internal sealed record BandPowers(double Delta, double Theta, double Alpha, double Beta, double Gamma);
