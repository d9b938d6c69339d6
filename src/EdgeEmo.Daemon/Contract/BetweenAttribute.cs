namespace EdgeEmo.Daemon.Contract;

/// <summary>The range of a number, for the JSON Schema. A test checks that each request's reader agrees.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class BetweenAttribute(double min, double max) : Attribute
{
    public double Min => min;

    public double Max => max;
}
