namespace EdgeEmo.Devices.Simulation;

/// <summary>SplitMix64: quick, and the same on every machine and runtime.</summary>
internal sealed class NoiseSource(ulong seed)
{
    private ulong _state = seed;

    /// <summary>From 0 up to 1.</summary>
    public float Uniform()
    {
        _state += 0x9E3779B97F4A7C15;
        var mixed = _state;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return (mixed >> 40) / (float)(1 << 24);
    }

    public float Between(float low, float high) => low + ((high - low) * Uniform());

    /// <summary>Mean 0 and variance 1. It is uniform; the filters that it feeds make it Gaussian.</summary>
    public float White() => Between(-1.7320508f, 1.7320508f);
}
