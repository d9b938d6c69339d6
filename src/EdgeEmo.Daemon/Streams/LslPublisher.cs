using System.Net.Sockets;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Sources.Network;
using EdgeEmo.Devices.Lsl.Outlets;
using EdgeEmo.Devices.Network;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Streams;

/// <summary>Feeds <see cref="OwnStreams"/> with stamped EEG, states, cues and markers, except during a pause.</summary>
internal sealed class LslPublisher(
    LslSettings settings,
    DeviceSettings device,
    IEegSource source,
    EngineControl control,
    CalibrationEvents calibration,
    HealthTracker health,
    TimeProvider clock
) : IHostedService, IEngineTap, IMarkListener, IDisposable
{
    private const string Part = "lsl_out";

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(10);

    private volatile OwnStreams? _streams;
    private StreamFormat? _format;
    private SampleStamps? _stamps;
    private long? _failedAt;
    private long _samples;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        calibration.CueBegan += (cue, _) => Hear(TrialLog.TextOf(cue));
        Open();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose() => _streams?.Dispose();

    public bool Hear(string text) => !control.IsPaused && _streams?.SendMarker(clock.Seconds(), text) == true;

    public void OnBegin(StreamFormat format, EmotionEngine engine)
    {
        _format = format;
        _stamps = new SampleStamps(format.RateHz, followsArrival: source.IsLive);
        Open();
    }

    public void OnSample(in SampleFrame frame)
    {
        var stamp = _stamps!.Next(frame.AtSeconds, frame.LostBefore);

        // The engine is behind the source, so it still meets a pause's samples after that has ended.
        if (!control.IsPaused && _samples >= control.ResumedAtSample)
        {
            _streams?.PushEeg(stamp, frame);
        }

        _samples++;
    }

    public void OnSecond(in LiveState live, EegWindow raw) => EndSecond(_stamps!.Latest, live);

    public void OnSilence(in LiveState live) => EndSecond(clock.Seconds(), live);

    private void EndSecond(double stamp, in LiveState live)
    {
        if (!live.TouchesPause)
        {
            _streams?.PushState(stamp, live);
        }

        _streams?.Flush();
        if (_failedAt is { } failedAt && clock.GetElapsedTime(failedAt) >= RetryPause)
        {
            Open();
        }
    }

    /// <summary>Opens whatever is not open yet.</summary>
    private void Open()
    {
        try
        {
            _streams ??= new OwnStreams(device.Id, settings.Network, clock, health.DropCounter(Part).Add);
            if (_format is not null)
            {
                _streams.OfferEeg(_format);
            }

            _failedAt = null;
            health.Clear(Part);
        }
        catch (SocketException failure)
        {
            _failedAt = clock.GetTimestamp();
            health.Report(Part, $"LSL's streams cannot be offered on port {settings.Network.Port}: {failure.Message}.");
        }
    }
}
