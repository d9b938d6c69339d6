namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// The first number of a stored classifier. It is also the version: a changed layout takes a new one.
/// </summary>
internal enum Layout
{
    EuclideanKnn = 1,
    CanberraKnn = 2,
    QuantizedCanberraKnn = 3,
    LinearDiscriminant = 4,
    SupportVectorMachine = 5,
    Thresholds = 6,
    Selected = 7,
    Scaled = 8,
    Axes = 9,
}
