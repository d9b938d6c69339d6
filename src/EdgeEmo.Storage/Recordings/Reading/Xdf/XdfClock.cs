namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

/// <summary>What must be added to one stream's stamps to give the recording computer's time.</summary>
internal sealed class XdfClock
{
    private readonly List<long> _places = [];
    private readonly List<(double AtSeconds, double OffsetSeconds)> _measurements = [];

    /// <param name="place">Of the measurement in the file. They come in order.</param>
    public void Add(long place, double atSeconds, double offsetSeconds)
    {
        if (double.IsFinite(atSeconds + offsetSeconds))
        {
            _places.Add(place);
            _measurements.Add((atSeconds, offsetSeconds));
        }
    }

    /// <summary>
    /// A sender's clock starts again when it reboots, so a stamp alone does not say which measurement is its own. Of
    /// those on either side of its place in the file, the one that is nearer in time is.
    /// </summary>
    public double OffsetAt(long place, double stampSeconds)
    {
        if (_measurements.Count == 0)
        {
            return 0;
        }

        var found = _places.BinarySearch(place);
        var next = found < 0 ? ~found : found;
        var before = _measurements[Math.Max(0, next - 1)];
        var after = _measurements[Math.Min(next, _measurements.Count - 1)];
        var isBeforeNearer = Math.Abs(before.AtSeconds - stampSeconds) <= Math.Abs(after.AtSeconds - stampSeconds);
        return (isBeforeNearer ? before : after).OffsetSeconds;
    }
}
