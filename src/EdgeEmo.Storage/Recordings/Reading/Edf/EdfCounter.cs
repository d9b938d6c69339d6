namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>
/// Watches a headset's packet counter among the signals. A file whose writer left out lost samples claims to be
/// continuous, and only the counter shows otherwise.
/// </summary>
internal sealed class EdfCounter(EdfSignal signal)
{
    /// <summary>A longer step may be the counter's battery reading or a fresh start.</summary>
    private const int LongestSkip = 32;

    /// <summary>A real TestBench export's counter skips 2 % of its steps, and repeats others.</summary>
    private const double NotableShare = 0.05;

    private double _previous = double.NaN;
    private long _singleSteps;
    private long _skipped;
    private long _samples;

    public void Read(ReadOnlySpan<byte> record)
    {
        for (var i = 0; i < signal.Samples; i++)
        {
            var counter = Math.Round(signal.Physical(signal.Digital(record, i)));
            var step = counter - _previous;
            _singleSteps += step == 1 ? 1 : 0;
            _skipped += step is > 1 and <= LongestSkip ? (long)step - 1 : 0;
            _previous = counter;
        }

        _samples += signal.Samples;
    }

    /// <param name="knownLost">The samples that the file's own times show to be lost.</param>
    public void Finish(long knownLost, RecordingNotes notes)
    {
        var reallyCounts = 5 * _singleSteps > _samples;
        var hidden = _skipped - knownLost;
        if (reallyCounts && hidden > NotableShare * _samples)
        {
            notes.Warn(
                $"The counter skips about {hidden} samples for which the file leaves no gap: "
                    + "the recording probably lasted longer than was read."
            );
        }
    }
}
