using System.Buffers;
using System.Runtime.InteropServices;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>
/// Writes EDF+ in whole records, when it is flushed or its buffer is full. Lost samples repeat the last one and are
/// flagged, so that every later sample keeps its time. Samples, gaps and flushes allocate nothing.
/// </summary>
internal sealed class EdfWriter
{
    private const int BufferBytes = 64 * 1024;

    private readonly Stream _file;
    private readonly EdfLayout _layout;
    private readonly EdfAnnotations _annotations;
    private readonly ArrayBufferWriter<byte> _unwritten = new(BufferBytes);
    private readonly short[] _record;
    private readonly short[] _sample;
    private readonly short[] _contacts;
    private readonly short[] _motions;
    private readonly int _contactsAt;
    private readonly int _motionsAt;
    private long _storedRecords;
    private bool _isUncommitted;

    public EdfWriter(Stream file, EdfLayout layout)
    {
        _file = file;
        _layout = layout;
        _annotations = new EdfAnnotations(layout.AnnotationBytes);
        _record = new short[layout.RecordBytes / sizeof(short)];
        _sample = new short[layout.Format.Montage.Count];
        _contacts = [.. Enumerable.Repeat(short.MinValue, layout.Format.HasContact ? _sample.Length : 0)];
        _motions = new short[layout.Format.MotionChannels.Count];
        _contactsAt = (_sample.Length + (layout.HasLostSignal ? 1 : 0)) * layout.SamplesPerRecord;
        _motionsAt = _contactsAt + (_contacts.Length * EdfLayout.ContactsPerRecord);
        _unwritten.Write(layout.Header());
    }

    /// <summary>Lost ones included.</summary>
    public long Samples { get; private set; }

    /// <summary>Values that lay outside their channel's range and were stored as its bound.</summary>
    public long ClippedValues { get; private set; }

    public int WaitingAnnotations => _annotations.Count;

    public static void WriteRecordCount(Stream file, long records)
    {
        Span<byte> count = stackalloc byte[8];
        count.Fill((byte)' ');
        records.TryFormat(count, out _);
        var end = file.Position;
        file.Position = EdfFields.RecordCount.Start.Value;
        file.Write(count);
        file.Position = end;
    }

    public double SecondsAt(long sample) => sample * _layout.RecordSeconds / _layout.SamplesPerRecord;

    public void Sample(ReadOnlySpan<float> microvolts)
    {
        for (var channel = 0; channel < _sample.Length; channel++)
        {
            var scale = _layout.Scales[channel];
            var steps = _layout.Format.CountsPerMicrovolt is { } counts
                ? microvolts[channel] * counts
                : (microvolts[channel] - scale.PhysicalMin)
                    * (scale.DigitalMax - scale.DigitalMin)
                    / (scale.PhysicalMax - scale.PhysicalMin);
            var wanted = Math.Round(steps) + scale.DigitalMin;
            if (!double.IsNaN(wanted))
            {
                _sample[channel] = (short)Math.Clamp(wanted, scale.DigitalMin, scale.DigitalMax);
            }

            if (_sample[channel] != wanted)
            {
                ClippedValues++;
            }
        }

        Store(isLost: false);
    }

    public void Gap(long lostSamples)
    {
        if (lostSamples == 0)
        {
            return;
        }

        CommitIfFull();
        _annotations.AddGap(SecondsAt(Samples), SecondsAt(Samples + lostSamples));
        var end = Samples + lostSamples;
        var perRecord = _layout.SamplesPerRecord;
        while (Samples < end)
        {
            if (_layout.IsDiscontinuous && Samples % perRecord == 0 && end - Samples >= perRecord)
            {
                CommitIfFull();
                var skippedRecords = (end - Samples) / perRecord;
                Samples += skippedRecords * perRecord;
            }
            else
            {
                Store(isLost: true);
            }
        }
    }

    /// <summary>Holds from the next sample on.</summary>
    public void Contact(int channel, int rawQuality) =>
        _contacts[channel] = (short)(Math.Clamp(rawQuality, 0, ushort.MaxValue) + short.MinValue);

    /// <summary>Holds from the next sample on.</summary>
    public void Motion(ReadOnlySpan<short> readings) => readings.CopyTo(_motions);

    public void Annotate(Marker marker) => _annotations.Add(marker);

    /// <summary>Writes the complete records, then their number into the header.</summary>
    public void Flush()
    {
        CommitIfFull();
        WriteBuffer();
        WriteRecordCount(_file, _storedRecords);
    }

    /// <summary>
    /// Fills the last record up with lost samples, adds such records while annotations still wait, and flushes.
    /// </summary>
    public void Finish()
    {
        var inLastRecord = Samples % _layout.SamplesPerRecord;
        if (inLastRecord > 0)
        {
            Gap(_layout.SamplesPerRecord - inLastRecord);
        }

        CommitIfFull(isLast: true);
        while (_annotations.Count > 0)
        {
            _annotations.AddGap(SecondsAt(Samples), SecondsAt(Samples + _layout.SamplesPerRecord));
            for (var sample = 0; sample < _layout.SamplesPerRecord; sample++)
            {
                Store(isLost: true);
            }

            CommitIfFull(isLast: true);
        }

        Flush();
    }

    private void Store(bool isLost)
    {
        CommitIfFull();
        var perRecord = _layout.SamplesPerRecord;
        var at = (int)(Samples % perRecord);
        Samples++;
        for (var channel = 0; channel < _sample.Length; channel++)
        {
            _record[(channel * perRecord) + at] = _sample[channel];
        }

        if (_layout.HasLostSignal)
        {
            _record[(_sample.Length * perRecord) + at] = (short)(isLost ? 1 : 0);
        }

        StoreSlower(_contacts, _contactsAt, EdfLayout.ContactsPerRecord, at);
        StoreSlower(_motions, _motionsAt, _layout.MotionsPerRecord, at);
        _isUncommitted = true;
    }

    // Each slot ends up with the last value of its stretch.
    private void StoreSlower(short[] values, int offset, int slotsPerRecord, int at)
    {
        var slot = at * slotsPerRecord / _layout.SamplesPerRecord;
        for (var signal = 0; signal < values.Length; signal++)
        {
            _record[offset + (signal * slotsPerRecord) + slot] = values[signal];
        }
    }

    // A full record waits for the next call, so that it can still take annotations.
    private void CommitIfFull(bool isLast = false)
    {
        if (_isUncommitted && Samples % _layout.SamplesPerRecord == 0)
        {
            var bytes = MemoryMarshal.AsBytes(_record.AsSpan());
            _annotations.Fill(
                bytes[^_layout.AnnotationBytes..],
                SecondsAt(Samples - _layout.SamplesPerRecord),
                isLast ? double.PositiveInfinity : SecondsAt(Samples)
            );
            if (bytes.Length > _unwritten.FreeCapacity)
            {
                WriteBuffer();
            }

            _unwritten.Write(bytes);
            _isUncommitted = false;
            _storedRecords++;
        }
    }

    private void WriteBuffer()
    {
        _file.Write(_unwritten.WrittenSpan);
        _unwritten.ResetWrittenCount();
    }
}
