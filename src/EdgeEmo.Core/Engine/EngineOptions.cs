using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Engine;

/// <summary>How the engine smooths and steadies what a method says.</summary>
public sealed record EngineOptions
{
    /// <summary>
    /// How fast old seconds fade from the scores; 0 switches smoothing off, and null leaves it to the method.
    /// </summary>
    public double? HalfLifeSeconds { get; init; }

    /// <summary>How long an emotion must hold to become the steady one.</summary>
    public int SteadySeconds { get; init; } = 3;

    /// <summary>The time constant of the baseline that <c>threshold</c> compares with.</summary>
    public double BaselineSeconds { get; init; } = 600;

    /// <summary>The share of the smoothed scores that survives each second.</summary>
    internal float RetentionFor(IMethod? method)
    {
        var halfLifeSeconds = HalfLifeSeconds ?? method?.HalfLifeSeconds ?? IMethod.UsualHalfLifeSeconds;
        return halfLifeSeconds > 0 ? (float)Math.Pow(0.5, 1 / halfLifeSeconds) : 0;
    }
}
