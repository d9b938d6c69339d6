using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Daemon.Contract;

/// <summary>How often each axis's level was right on held-out rounds.</summary>
/// <param name="Valence">Null where only one level of it was tested.</param>
/// <param name="Arousal">Null where only one level of it was tested.</param>
internal sealed record AxesMessage(AxisMessage? Valence, AxisMessage? Arousal)
{
    public static AxesMessage? Of(AxisAccuracies? axes) =>
        axes is null ? null : new(Of(axes.Valence), Of(axes.Arousal));

    private static AxisMessage? Of(AxisAccuracy? axis) => axis is null ? null : new(axis.BalancedAccuracy, axis.Chance);
}

/// <summary>The result on one axis.</summary>
/// <param name="BalancedAccuracy">From 0 to 1, averaged over the levels.</param>
/// <param name="Chance">What guessing would get.</param>
internal sealed record AxisMessage(double BalancedAccuracy, double Chance);
