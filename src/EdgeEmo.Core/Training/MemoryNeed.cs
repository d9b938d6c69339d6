using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Training;

/// <summary>
/// An upper estimate of the heap that one method takes. <c>TrainingMemoryTests</c> runs the hungriest under a cap
/// at this estimate, so one that starts to keep more fails there.
/// </summary>
internal sealed class MemoryNeed
{
    private const long Mebibyte = 1024 * 1024;

    /// <summary>The program itself, and the garbage between two collections.</summary>
    private const long ProgramBytes = 24 * Mebibyte;

    /// <summary>What the collector leaves unused between arrays.</summary>
    private const double Slack = 1.1;

    /// <summary>The headers of a second's arrays, its scores, and its entries in lists.</summary>
    private const int BookkeepingBytesPerSecond = 512;

    /// <summary>With and without ICA; scaled or selected; in the finished model, and in a held-out part's.</summary>
    private const int OtherCopies = 6;

    /// <summary>The most that an SVM's kernel takes, and the next one while that awaits collection.</summary>
    private const long KernelBytes = 32 * Mebibyte;

    /// <summary>ICA keeps up to 400 seconds in two bands and two layouts, and works on copies of them.</summary>
    private const int IcaSeconds = 400;
    private const int IcaCopies = 6;

    private readonly long _featureBytes;
    private readonly long _covarianceBytes;
    private readonly int _labelCount;
    private readonly Montage? _icaMontage;
    private readonly bool _isTangent;

    public MemoryNeed(Montage montage, IMethod method, MethodOptions options, int labelCount)
    {
        var chosen = ElectrodeChoice.Chosen(montage, options);
        Montage = montage;
        Method = method.Name;
        _featureBytes = (long)method.CreateExtractor(chosen, options).Count * sizeof(float);
        _covarianceBytes = (long)SubBands.Default.Count * Packed.Length(chosen.Count) * sizeof(float);
        _labelCount = labelCount;
        _icaMontage = (options.Ica ?? method.UsesIcaByDefault) ? chosen : null;
        _isTangent = method is TangentKnnMethod;
    }

    public Montage Montage { get; }

    public string Method { get; }

    /// <summary>The program with this much EEG loaded.</summary>
    public static long ToHold(Montage montage, long seconds) =>
        ProgramBytes + (long)(Slack * EegBytes(montage, seconds));

    /// <summary>What learning from this much EEG takes on top.</summary>
    public long ToLearn(long seconds)
    {
        var bytes = (seconds * BookkeepingBytesPerSecond) + FeatureBytes(seconds);
        bytes += _isTangent ? 0 : Math.Min(KernelBytes, 2 * seconds * seconds * sizeof(float));
        bytes += _icaMontage is null ? 0 : IcaCopies * EegBytes(_icaMontage, Math.Min(seconds, IcaSeconds));
        return Mebibyte + (long)(Slack * bytes);
    }

    private static long EegBytes(Montage montage, long seconds) =>
        seconds * EegWindow.RateHz * montage.Count * sizeof(float);

    private long FeatureBytes(long seconds)
    {
        // The match is learnt once the classifier's own working copies are garbage.
        var matching = LikenessTrainer.MostVectors(seconds) * _covarianceBytes;
        var finishedMatch = Likeness.MostVectors * _covarianceBytes;
        if (!_isTangent)
        {
            return (OtherCopies * seconds * _featureBytes) + matching + finishedMatch;
        }

        // Each class has its voters, and a few vectors such as its mean and its axis.
        const int VectorsPerClass = 8;
        var voters = Math.Min(seconds, _labelCount * QuantizedNeighbours.MostPointsPerClass);
        var cleaned = _icaMontage is null ? 0 : seconds;
        var scatter = seconds + (seconds / Discriminant.WanderSeconds) + NewFit.MostVectors(Montage.Count);
        var fitting = (scatter + voters + (_labelCount * VectorsPerClass)) * _featureBytes;
        return ((seconds + cleaned) * _featureBytes) + Math.Max(fitting, matching) + finishedMatch;
    }
}
