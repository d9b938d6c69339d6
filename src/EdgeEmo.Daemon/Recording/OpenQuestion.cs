using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Recording;

/// <summary>A question from the moment of asking.</summary>
/// <param name="File">The recording that it was asked in.</param>
/// <param name="Timestamp">When it was asked, on the monotonic clock.</param>
/// <param name="Settings">Those that it was asked under, which hold for its answer too.</param>
internal sealed record OpenQuestion(int Id, long T, RecordedSpan File, long Timestamp, SamplingSettings Settings)
{
    public bool WasReminded { get; init; }

    /// <summary>Where it was asked in its recording.</summary>
    public long AskedSeconds => T - File.FromT;

    /// <summary>Ids begin again at each start, but a recording's number is never used twice.</summary>
    public string Key => $"r{File.Name.Split('_')[0].TrimStart('0')}s{AskedSeconds}";

    /// <summary>True also of a request that names no question.</summary>
    public bool IsMeantBy(AnswerRequest request) =>
        (request.Id is null || request.Id == Id)
        && (request.Key is null || request.Key.Equals(Key, StringComparison.OrdinalIgnoreCase));

    public TimeSpan TimeLeft(TimeProvider clock) => Settings.AnswerTime - clock.GetElapsedTime(Timestamp);
}
