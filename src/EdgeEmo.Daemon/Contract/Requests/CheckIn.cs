using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>One round of the profile's own labels, which first tests the profile and then joins it.</summary>
internal sealed record CheckInRequest : IRequest<CheckInRequest>
{
    /// <summary>The length of a trial. The default makes the round last about 90 seconds.</summary>
    [Between(TrialLength.MinSeconds, TrialLength.MaxSeconds)]
    public int? Seconds { get; init; }

    /// <summary>The rest before each trial. The default is 5.</summary>
    [Between(0, CalibrateRequest.MaxRestSeconds)]
    public int? RestSeconds { get; init; }

    public static CheckInRequest Read(FieldReader fields) =>
        new()
        {
            Seconds = fields.Integer("seconds", TrialLength.MinSeconds, TrialLength.MaxSeconds),
            RestSeconds = fields.Integer("rest_seconds", 0, CalibrateRequest.MaxRestSeconds),
        };
}
