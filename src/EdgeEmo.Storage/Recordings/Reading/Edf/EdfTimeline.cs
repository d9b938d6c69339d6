using EdgeEmo.Core;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>Gives each stored sample its place in time, counted in samples from the first, gaps included.</summary>
internal sealed class EdfTimeline(string path, EdfHeader header, EdfChannels channels, RecordingNotes notes)
{
    private const double LongestSeconds = 31 * 24 * 3600;

    private readonly double _rateHz = channels.Format.RateHz;

    // EmotivPRO's stamps are smoothed. TestBench has the same two signals, but they show its computer's delays.
    private readonly EdfSignal? _stampSeconds = (channels.Beside("ortimestamps") ?? channels.Beside("cqoverall"))
        is null
        ? null
        : channels.Beside("timestamps");
    private readonly EdfSignal? _stampMilliseconds = channels.Beside("timestampms");
    private double _stamp = double.NaN;
    private bool _wasTicking;
    private long _next;

    public void Place(ReadOnlySpan<byte> record, double? onsetSeconds, Span<long> positions)
    {
        // A continuous file may round its onsets freely.
        var lost = onsetSeconds is { } onset ? Math.Round((onset * _rateHz) - _next) : 0;
        var tolerance = header.IsDiscontinuous ? 1 : Math.Max(positions.Length, _rateHz);
        if (lost > LongestSeconds * _rateHz)
        {
            throw new InputException(
                $"{path} has a gap of {lost / _rateHz / 86400:0} days at {_next / _rateHz:0.###} s, so it is damaged: export it again."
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

        var hasStamps = StampsRise(record, positions.Length);
        _stamp = hasStamps ? _stamp : double.NaN;
        for (var i = 0; i < positions.Length; i++)
        {
            _next += hasStamps ? HoleBefore(Stamp(record, i)) : 0;
            positions[i] = _next++;
        }
    }

    private double Stamp(ReadOnlySpan<byte> record, int sample) =>
        _stampSeconds is null || _stampMilliseconds is null
            ? double.NaN
            : Math.Round(_stampSeconds.Physical(_stampSeconds.Digital(record, sample)))
                + (_stampMilliseconds.Physical(_stampMilliseconds.Digital(record, sample)) / 1000);

    private bool StampsRise(ReadOnlySpan<byte> record, int samples)
    {
        var rising = 1;
        while (rising < samples && Stamp(record, rising) >= Stamp(record, rising - 1))
        {
            rising++;
        }

        return rising == samples;
    }

    private long HoleBefore(double stamp)
    {
        var steps = (stamp - _stamp) * _rateHz;
        var isHole = _wasTicking && steps > 2.5 && steps < 86400 * _rateHz;
        (_stamp, _wasTicking) = (stamp, steps is > 0.5 and < 1.5);
        return isHole ? (long)Math.Round(steps) - 1 : 0;
    }
}
