using EdgeEmo.Core;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Fuzz;

internal static class Recordings
{
    /// <summary>Reads a recording to its end as <c>inspect</c> does, and cuts a trial as <c>train</c> does.</summary>
    public static void Use(Func<IRecording> open)
    {
        using var whole = open();
        var summary = RecordingSummary.Of(whole);
        Finding.Unless(summary.Seconds is >= 0 and < double.PositiveInfinity, "The length is not a time.");
        Finding.Unless(
            whole.Markers.All(marker => double.IsFinite(marker.AtSeconds + (marker.DurationSeconds ?? 0))),
            "A marker's time is not finite."
        );
        if (whole.Format.Montage.Count >= Limits.MinElectrodes)
        {
            using var again = open();
            ClipReader.Read(again, [(0, 2)]);
        }
    }
}
