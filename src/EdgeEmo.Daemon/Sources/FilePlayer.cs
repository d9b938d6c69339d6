using EdgeEmo.Core;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Daemon.Sources;

/// <summary>Plays a recording as if it were a headset.</summary>
internal sealed class FilePlayer(Func<IRecording> open) : IEegSource
{
    public const string FileKind = "file";

    private const int BlockSamples = 256;

    public string Kind => FileKind;

    public bool IsLive => false;

    /// <summary>What the reader assumed or repaired, each told once.</summary>
    public event Action<string>? Warned;

    public static void RequireElectrodes(IRecording recording, string path)
    {
        if (recording.Format.Montage.Count < Limits.MinElectrodes)
        {
            throw new InputException(
                $"{path} has {recording.Format.Montage.Count} EEG electrodes with 10-10 names (such as AF3 or O1), and at least {Limits.MinElectrodes} are needed. "
                    + "If its signals are electrodes under other names, name them with --channels."
            );
        }
    }

    public void Run(IEegSink sink, CancellationToken stop)
    {
        using var recording = open();
        var channels = recording.Format.Montage.Count;
        var buffer = new float[BlockSamples * channels];
        var status = new HeadsetStatus { Connection = Connection.Streaming, Format = recording.Format };
        var warningsTold = 0;
        sink.Begin(recording.Format);
        RecordingBlock block;
        do
        {
            sink.Status(status);
            block = recording.Read(buffer);
            while (warningsTold < recording.Warnings.Count)
            {
                var warning = recording.Warnings[warningsTold++];
                Warned?.Invoke(warning);
            }

            sink.Gap(block.LostBefore);
            for (var sample = 0; sample < block.Samples; sample++)
            {
                sink.Sample(buffer.AsSpan(sample * channels, channels));
            }

            status = status with
            {
                ReceivedSamples = status.ReceivedSamples + block.Samples,
                LostSamples = status.LostSamples + block.LostBefore,
            };
        } while (block.Samples > 0 && !stop.IsCancellationRequested);
    }
}
