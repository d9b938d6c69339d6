using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Captures;

namespace EdgeEmo.Devices.Emotiv;

/// <summary>A capture of a dongle's reports, read like any other recording.</summary>
public sealed class CaptureRecording : IRecording
{
    private readonly Collector _decoded = new();
    private readonly CapturePlayer _player;

    private CaptureRecording(string path, DongleOptions options) =>
        _player = new CapturePlayer(path, options, _decoded);

    public string Layout => "capture";

    public StreamFormat Format => _decoded.Format!;

    public IReadOnlyList<Marker> Markers => [];

    public IReadOnlyList<string> Warnings => [.. _player.Warnings(), .. _decoded.Warnings];

    public static IRecording Open(string path, DongleOptions options)
    {
        var recording = new CaptureRecording(path, options);
        try
        {
            recording.DecodeSome();
            return recording;
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    public RecordingBlock Read(Span<float> microvolts)
    {
        var channels = Format.Montage.Count;
        var samples = 0;
        var lostBefore = 0L;
        while ((samples + 1) * channels <= microvolts.Length && DecodeSome())
        {
            // A gap ends this block and belongs to the next.
            if (samples > 0 && _decoded.LostBefore.Peek() != 0)
            {
                break;
            }

            lostBefore += _decoded.LostBefore.Dequeue();
            foreach (ref var value in microvolts.Slice(samples * channels, channels))
            {
                value = _decoded.Microvolts.Dequeue();
            }

            samples++;
        }

        return new RecordingBlock(samples, lostBefore);
    }

    public void Dispose() => _player.Dispose();

    /// <summary>Plays reports until a sample is waiting. False if none will come.</summary>
    private bool DecodeSome()
    {
        while (_decoded.LostBefore.Count == 0 && !_decoded.HasChangedFormat)
        {
            if (!_player.PlayNext())
            {
                break;
            }
        }

        return _decoded.LostBefore.Count > 0;
    }

    /// <summary>Holds what one report released, which is at most the decoder's backlog.</summary>
    private sealed class Collector : IEegSink
    {
        private long _lost;

        public StreamFormat? Format { get; private set; }

        public bool HasChangedFormat { get; private set; }

        public Queue<float> Microvolts { get; } = new();

        /// <summary>One entry for each sample in <see cref="Microvolts"/>.</summary>
        public Queue<long> LostBefore { get; } = new();

        public HashSet<string> Warnings { get; } = [];

        public void Begin(StreamFormat format)
        {
            if (Format is not null)
            {
                HasChangedFormat =
                    !format.Montage.Equals(Format.Montage)
                    || format.RateHz != Format.RateHz
                    || format.CountsPerMicrovolt != Format.CountsPerMicrovolt;
                Warnings.Add(
                    HasChangedFormat
                        ? "The headset or its mode changes within the capture; only the first part is read."
                        : "A stretch of reports could not be decrypted, and is left out."
                );
            }

            Format ??= format;
        }

        public void Sample(ReadOnlySpan<float> microvolts)
        {
            if (HasChangedFormat)
            {
                return;
            }

            LostBefore.Enqueue(_lost);
            _lost = 0;
            foreach (var value in microvolts)
            {
                Microvolts.Enqueue(value);
            }
        }

        public void Gap(long lostSamples) => _lost += lostSamples;

        public void Contact(int channel, int rawQuality) { }

        public void Motion(ReadOnlySpan<short> readings) { }

        public void Status(in HeadsetStatus status)
        {
            if (status.IsExperimental)
            {
                Warnings.Add($"Decoded as an {status.Model}, in a way that no real capture has confirmed.");
            }
        }
    }
}
