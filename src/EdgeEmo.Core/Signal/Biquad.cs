namespace EdgeEmo.Core.Signal;

/// <summary>One section of a filter: y[n] = B0 x[n] + B1 x[n-1] + B2 x[n-2] - A1 y[n-1] - A2 y[n-2].</summary>
/// <param name="B0">The weight of the present input.</param>
/// <param name="B1">The weight of the last input.</param>
/// <param name="B2">The weight of the input before that.</param>
/// <param name="A1">The weight of the last output, which is subtracted.</param>
/// <param name="A2">The weight of the output before that, which is subtracted.</param>
public readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2);
