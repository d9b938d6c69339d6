using System.Numerics;
using System.Numerics.Tensors;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;

namespace EdgeEmo.Core.Engine;

/// <summary>
/// Judges one stream's last seconds against a <see cref="Likeness"/>, after each block of them and without allocating.
/// It sees the signal before any adapting, which therefore cannot make a stranger match.
/// </summary>
internal sealed class MatchMeter(Likeness likeness)
{
    /// <summary>A verdict changes only once the distance is past the limit by this share.</summary>
    private const float Hysteresis = 0.08f;

    /// <summary>A mean of fewer seconds is so noisy that it would count against the wearer.</summary>
    private const int FewestSeconds = 10;

    private readonly InverseMap _map = likeness.Space.CreateMap();
    private readonly Vector4[] _scratch = likeness.Space.CreateScratch();
    private readonly float[] _vector = new float[likeness.Space.Length];
    private readonly int[] _blockSeconds = new int[Likeness.WindowBlocks];
    private readonly float[][] _blockSums =
    [
        .. Enumerable.Range(0, Likeness.WindowBlocks).Select(_ => new float[likeness.Space.Length]),
    ];

    /// <summary>Seconds since the last reset, up to a whole window. A replay starts with a verdict and none.</summary>
    private int _secondsSeen;

    public void Reset()
    {
        _secondsSeen = 0;
        for (var block = 0; block < Likeness.WindowBlocks; block++)
        {
            Clear(block);
        }
    }

    /// <summary>Counts one second, also a disturbed one, so that checking takes a fixed time.</summary>
    /// <param name="inverse">What the likeness's map gives for these covariances. Empty if not known.</param>
    public void Observe(FeatureStream covariances, ReadOnlySpan<float> inverse, ref SittingMemory sitting)
    {
        var (block, secondOfBlock) = int.DivRem(sitting.WindowSecond, Likeness.BlockSeconds);
        if (secondOfBlock == 0)
        {
            Clear(block);
        }

        if (covariances.IsReady)
        {
            if (inverse.IsEmpty)
            {
                _map.Map(covariances.Values, covariances.BadChannels, _vector);
                inverse = _vector;
            }

            TensorPrimitives.Add(_blockSums[block], inverse, _blockSums[block]);
            _blockSeconds[block]++;
        }

        sitting.WindowSecond = (short)((sitting.WindowSecond + 1) % Likeness.WindowSeconds);
        _secondsSeen = Math.Min(_secondsSeen + 1, Likeness.WindowSeconds);
        if (secondOfBlock == Likeness.BlockSeconds - 1 && _secondsSeen == Likeness.WindowSeconds)
        {
            sitting.Match = Judge(sitting.Match);
        }
    }

    private ProfileMatch Judge(ProfileMatch before)
    {
        var seconds = TensorPrimitives.Sum<int>(_blockSeconds);
        if (seconds < FewestSeconds && before != ProfileMatch.Checking)
        {
            return before;
        }

        Array.Clear(_vector);
        foreach (var sum in _blockSums)
        {
            TensorPrimitives.MultiplyAdd(sum, 1f / seconds, _vector, _vector);
        }

        var allowance = before switch
        {
            ProfileMatch.Good => 1 + Hysteresis,
            ProfileMatch.Poor => 1 - Hysteresis,
            _ => 1,
        };

        // A distance that is not a number is no match.
        var isNear = likeness.DistanceOf(_vector, _scratch) < allowance * Likeness.PoorFromDistance;
        return isNear ? ProfileMatch.Good : ProfileMatch.Poor;
    }

    private void Clear(int block)
    {
        Array.Clear(_blockSums[block]);
        _blockSeconds[block] = 0;
    }
}
