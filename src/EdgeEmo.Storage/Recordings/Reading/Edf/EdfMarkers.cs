using System.Globalization;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>Finds the markers of each record: EDF+ annotations, and the codes on marker and trigger signals.</summary>
internal sealed class EdfMarkers(EdfHeader header, EdfChannels channels, RecordingNotes notes, string? ignoredText)
{
    private const byte TextEnd = 20;
    private const byte DurationStart = 21;

    private readonly EdfSignal[] _annotations = [.. header.Signals.Where(signal => signal.IsAnnotations)];
    private readonly Trigger[] _triggers =
    [
        .. channels
            .All.Where(channel => channel.Label.Role == ChannelRole.Marker || channel.Label.Key == "status")
            .Select(channel => new Trigger(channel.Signal, isStatus: channel.Label.Key == "status")),
    ];

    private double? _firstOnset;

    /// <summary>Returns the record's own start in seconds after the first record's, if it gives one.</summary>
    public double? ReadAnnotations(ReadOnlySpan<byte> record)
    {
        double? recordOnset = null;
        var isFirstList = true;
        foreach (var signal in _annotations)
        {
            var bytes = signal.Bytes(record).TrimEnd((byte)0);
            foreach (var range in bytes.Split((byte)0))
            {
                var list = bytes[range];
                if (list.IsEmpty)
                {
                    continue;
                }

                var onset = ReadList(list, isFirstList);
                if (isFirstList)
                {
                    recordOnset = onset;
                    isFirstList = false;
                }
            }
        }

        _firstOnset ??= 0;
        return recordOnset;
    }

    /// <summary>A code counts once, at the sample where it appears.</summary>
    public void ReadTriggers(ReadOnlySpan<byte> record, ReadOnlySpan<long> positions)
    {
        foreach (var trigger in _triggers)
        {
            for (var i = 0; i < trigger.Signal.Samples; i++)
            {
                if (trigger.NewCode(record, i) is { } code)
                {
                    var position = positions[(int)((long)i * positions.Length / trigger.Signal.Samples)];
                    notes.Mark(
                        new Marker(position / channels.Format.RateHz, code.ToString(CultureInfo.InvariantCulture))
                    );
                }
            }
        }
    }

    private static bool TryParse(ReadOnlySpan<byte> text, out double seconds) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out seconds)
        && Math.Abs(seconds) < 1e10;

    // "+onset[21]duration[20]text[20]text[20]".
    // In a record's first list an empty first text makes the onset the record's own.
    private double? ReadList(ReadOnlySpan<byte> list, bool isFirstList)
    {
        var stampLength = list.IndexOf(TextEnd);
        var stamp = list[..Math.Max(stampLength, 0)];
        var durationAt = stamp.IndexOf(DurationStart);
        if (!TryParse(durationAt < 0 ? stamp : stamp[..durationAt], out var onset))
        {
            notes.Warn("Damaged annotations were left out.");
            return null;
        }

        var texts = list[(stampLength + 1)..];
        var keepsTime = isFirstList && texts is [] or [TextEnd, ..];
        _firstOnset ??= keepsTime ? onset : 0;
        double? duration =
            durationAt >= 0 && TryParse(stamp[(durationAt + 1)..], out var seconds) && seconds > 0 ? seconds : null;
        foreach (var range in texts.Split(TextEnd))
        {
            if (texts[range].IsEmpty)
            {
                continue;
            }

            var text = EdfHeader.Decode(texts[range]);
            if (text != ignoredText && notes.TakeRoomFor(text))
            {
                notes.Mark(new Marker(onset - _firstOnset.Value, text, duration));
            }
        }

        return keepsTime ? onset - _firstOnset : null;
    }

    private sealed class Trigger(EdfSignal signal, bool isStatus)
    {
        private long? _code;

        public EdfSignal Signal => signal;

        public long? NewCode(ReadOnlySpan<byte> record, int sample)
        {
            // BioSemi keeps the amplifier's state in the upper bits of Status, and its inputs may idle at any level.
            var digital = signal.Digital(record, sample);
            var code =
                isStatus || !double.IsFinite(signal.Gain)
                    ? digital & 0xFFFF
                    : (long)Math.Round(signal.Physical(digital));
            var previous = _code ?? (isStatus ? code : 0);
            var isNew = code != 0 && code != previous;
            _code = code;
            return isNew ? code : null;
        }
    }
}
