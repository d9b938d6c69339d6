using EdgeEmo.Core;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Daemon.Sources;

/// <summary>Plays a recording as if it were a headset.</summary>
/// <param name="warn">Told once of each thing that the reader assumed or repaired.</param>
internal sealed class FilePlayer(Func<IRecording> open, Action<string>? warn = null) : IEegSource
{
    public const string Name = "file";
    private const int BlockSamples = 256;

    public string Kind => Name;

    public bool IsLive => false;

    public static void RequireElectrodes(IRecording recording, string path)
    {
        var electrodes = recording.Format.Montage.Count;
        if (electrodes < Limits.MinElectrodes)
        {
            throw new InputException(
                $"{path} has {electrodes} EEG electrodes with 10-10 names (such as AF3 or O1), "
                    + $"and at least {Limits.MinElectrodes} are needed. "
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
            for (; warningsTold < recording.Warnings.Count; warningsTold++)
            {
                warn?.Invoke(recording.Warnings[warningsTold]);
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
