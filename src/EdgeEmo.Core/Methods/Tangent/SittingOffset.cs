using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// Where one sitting lies on a model's axes. Each sitting is shifted as a whole, and its mean shows that shift. But the
/// mean of one lasting state is that state, and taking it out would make the state fade. So the mean is taken out only
/// as far as the recent seconds lie away from it, which shows that it holds other states.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct SittingOffset
{
    public const int Bytes = (2 * MostAxes * sizeof(float)) + sizeof(int);

    /// <summary>The leading axes adapt, which is all for six labels. More would not fit a replay's note.</summary>
    private const int MostAxes = 5;

    /// <summary>The mean follows a sitting with this time constant.</summary>
    private const int MeanSeconds = 600;

    /// <summary>The time constant of the recent seconds.</summary>
    private const int RecentSeconds = 12;

    /// <summary>The calibration's centre counts as this many seconds, so a sitting's first move little.</summary>
    private const float CalibrationSeconds = 20;

    /// <summary>Half of the mean is taken out when the recent seconds lie this share of the spread from it.</summary>
    private const float HalfwayShare = 0.2f;

    /// <summary>Far outside the int8 grid.</summary>
    private const float Farthest = 10_000;

    private Place _mean;
    private Place _recent;
    private int _seconds;

    public readonly bool IsValid
    {
        get
        {
            var isValid = _seconds is >= 0 and <= MeanSeconds;
            for (var axis = 0; axis < MostAxes; axis++)
            {
                isValid &= Math.Abs(_mean[axis]) <= Farthest && Math.Abs(_recent[axis]) <= Farthest;
            }

            return isValid;
        }
    }

    /// <summary>Learns from one second's position, and then takes the sitting's shift out of it.</summary>
    /// <param name="classSpread">How far the calibration's classes lie from its centre.</param>
    public void RemoveFrom(Span<float> position, float classSpread)
    {
        var adapted = position[..Math.Min(position.Length, MostAxes)];
        foreach (var value in adapted)
        {
            if (Math.Abs(value) is not <= Farthest)
            {
                return;
            }
        }

        _seconds = Math.Min(_seconds + 1, MeanSeconds);
        var squaredGap = 0f;
        for (var axis = 0; axis < adapted.Length; axis++)
        {
            _mean[axis] += (adapted[axis] - _mean[axis]) / _seconds;
            _recent[axis] += (adapted[axis] - _recent[axis]) / Math.Min(_seconds, RecentSeconds);
            var gap = _recent[axis] - _mean[axis];
            squaredGap += gap * gap;
        }

        var halfwayGap = HalfwayShare * classSpread;
        var variety = squaredGap / (squaredGap + (halfwayGap * halfwayGap));
        var share = variety * _seconds / (_seconds + CalibrationSeconds);
        for (var axis = 0; axis < adapted.Length; axis++)
        {
            adapted[axis] -= share * _mean[axis];
        }
    }

    [InlineArray(MostAxes)]
    private struct Place
    {
        private float _first;
    }
}

/// <summary>A scorer that can adapt to the sitting that it runs in.</summary>
internal interface IAdaptingScorer : IScorer
{
    /// <summary>What <see cref="InverseMap"/> gave for the second that was scored last.</summary>
    ReadOnlySpan<float> LastInverse { get; }

    void Score(ReadOnlySpan<float> features, ulong badChannels, ref SittingOffset offset, Span<float> scores);
}
