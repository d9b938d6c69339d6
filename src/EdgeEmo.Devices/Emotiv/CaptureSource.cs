using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Captures;

namespace EdgeEmo.Devices.Emotiv;

/// <summary>Replays a capture of a dongle's reports, with the model, battery and contact that it shows.</summary>
public sealed class CaptureSource : IEegSource
{
    private readonly string _path;
    private readonly DongleOptions _options;

    /// <summary>A capture that cannot be decrypted is refused here, before anything has started.</summary>
    public CaptureSource(string path, DongleOptions options)
    {
        _path = path;
        _options = options;
        CaptureRecording.Open(path, options).Dispose();
    }

    public string Kind => "file";

    public bool IsLive => false;

    public void Run(IEegSink sink, CancellationToken stop)
    {
        using var player = new CapturePlayer(_path, _options, sink);
        var hasMore = true;
        while (hasMore && !stop.IsCancellationRequested)
        {
            hasMore = player.PlayNext();
        }
    }
}
