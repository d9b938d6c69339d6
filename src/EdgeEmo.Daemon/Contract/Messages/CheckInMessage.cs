using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Daemon.Contract;

/// <summary>How a profile did on a check-in's round, before it learnt from that round.</summary>
/// <param name="BalancedAccuracy">From 0 to 1. No answer counts as wrong.</param>
/// <param name="Chance">What guessing would get.</param>
/// <param name="Match">Whether the round's signal was like the profile's.</param>
internal sealed record CheckInMessage(double BalancedAccuracy, double Chance, ProfileMatch? Match)
{
    public static CheckInMessage? Of(CheckInResult? result) =>
        result is null ? null : new(result.BalancedAccuracy, result.Chance, result.Match);
}
