using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>Gives each stored sample its place in time, counted in samples from the first, gaps included.</summary>
internal sealed class EdfTimeline(string path, EdfHeader header, EdfChannels channels, RecordingNotes notes)
{
    private const double SecondsPerDay = 24 * 3600;
    private const double LongestSeconds = 31 * SecondsPerDay;

    private readonly double _rateHz = channels.Format.RateHz;

    // EmotivPRO's stamps are smoothed. TestBench has the same two signals, but they show its computer's delays.
    private readonly EdfSignal? _stampSeconds = IsEmotivPro(channels) ? channels.Beside("timestamps") : null;
    private readonly EdfSignal? _stampMilliseconds = channels.Beside("timestampms");
    private double _stamp = double.NaN;
    private bool _wasTicking;
    private long _next;

    public void Place(ReadOnlySpan<byte> record, double? onsetSeconds, Span<long> positions)
    {
        MoveToOnset(onsetSeconds, positions.Length);
        var hasStamps = StampsRise(record, positions.Length);
        if (!hasStamps)
        {
            _stamp = double.NaN;
        }

        for (var i = 0; i < positions.Length; i++)
        {
            if (hasStamps)
            {
                _next += HoleBefore(Stamp(record, i));
            }

            positions[i] = _next;
            _next++;
        }
    }

    private static bool IsEmotivPro(EdfChannels channels) =>
        channels.Beside("ortimestamps") is not null || channels.Beside("cqoverall") is not null;

    private void MoveToOnset(double? onsetSeconds, int samplesPerRecord)
    {
        // A continuous file may round its onsets freely.
        var lost = onsetSeconds is { } onset ? Math.Round((onset * _rateHz) - _next) : 0;
        var tolerance = header.IsDiscontinuous ? 1 : Math.Max(samplesPerRecord, _rateHz);
        if (lost > LongestSeconds * _rateHz)
        {
            throw new InputException(
                $"{path} has a gap of {lost / _rateHz / SecondsPerDay:0} days at {_next / _rateHz:0.###} s, "
                    + "so it is damaged: export it again."
            );
        }

        if (lost >= tolerance)
        {
            _next += (long)lost;
            _stamp = double.NaN;
        }
        else if (lost < -tolerance)
        {
            notes.Warn(
                "Some records claim to start before the one before them ends: they were read in the order of the file."
            );
        }
        else if (header.IsDiscontinuous && onsetSeconds is null)
        {
            notes.Warn(
                "Some records of this discontinuous file do not say when they start: no gap was assumed before them."
            );
        }
    }

    private double Stamp(ReadOnlySpan<byte> record, int sample)
    {
        if (_stampSeconds is null || _stampMilliseconds is null)
        {
            return double.NaN;
        }

        var seconds = Math.Round(_stampSeconds.Physical(_stampSeconds.Digital(record, sample)));
        var milliseconds = _stampMilliseconds.Physical(_stampMilliseconds.Digital(record, sample));
        return seconds + (milliseconds / 1000);
    }

    private bool StampsRise(ReadOnlySpan<byte> record, int samples)
    {
        var rising = 1;
        while (rising < samples && Stamp(record, rising) >= Stamp(record, rising - 1))
        {
            rising++;
        }

        return rising == samples;
    }

    // A jump counts only after an ordinary step, so that stamps which stand still or leap about make no holes.
    private long HoleBefore(double stamp)
    {
        var steps = (stamp - _stamp) * _rateHz;
        var isHole = _wasTicking && steps > 2.5 && steps < SecondsPerDay * _rateHz;
        _stamp = stamp;
        _wasTicking = steps is > 0.5 and < 1.5;
        return isHole ? (long)Math.Round(steps) - 1 : 0;
    }
}
