using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Emotiv.Usb;

namespace EdgeEmo.Devices.Tests.Emotiv;

/// <summary>
/// A USB bus and its clock, on which one thing happens each time the source looks or reads.
/// Time passes only while the source waits.
/// </summary>
internal sealed class ScriptedBus : TimeProvider, IHidBus, IHidLink
{
    private readonly Queue<Func<byte[]?>> _steps = new();
    private CancellationTokenSource? _stop;
    private TimeSpan _now;

    public List<HidInterface> Plugged { get; } = [];

    public bool IsPermitted { get; set; } = true;

    public byte[] Feature { get; set; } = [];

    public List<string> Opened { get; } = [];

    public int OpenLinks { get; private set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public ScriptedBus Plug(string? serial = Headset.Serial, string product = "Receiver Dongle L01") =>
        Then(() =>
            Plugged.AddRange(
                new HidInterface($"/dev/{serial}-silent", serial, product),
                new HidInterface($"/dev/{serial}-eeg", serial, product)
            )
        );

    public ScriptedBus Unplug() => Then(Plugged.Clear);

    public ScriptedBus Then(Action change)
    {
        _steps.Enqueue(() =>
        {
            change();
            return null;
        });
        return this;
    }

    /// <summary>Reads time out after a tenth of a second.</summary>
    public ScriptedBus Idle(int turns) => Send(new byte[turns][]);

    public ScriptedBus Send(IEnumerable<byte[]?> reports)
    {
        foreach (var report in reports)
        {
            _steps.Enqueue(() => report);
        }

        return this;
    }

    public TSink Run<TSink>(TSink sink, DongleOptions? options = null)
        where TSink : IEegSink
    {
        using var stop = new CancellationTokenSource();
        _stop = stop;
        new DongleSource(options ?? new DongleOptions(), this, this).Run(sink, stop.Token);
        return sink;
    }

    public IReadOnlyList<HidInterface> List()
    {
        Step();
        return Plugged;
    }

    public IHidLink? Open(HidInterface candidate)
    {
        if (!IsPermitted)
        {
            throw new UnauthorizedAccessException();
        }

        if (!candidate.Node.EndsWith("eeg", StringComparison.Ordinal))
        {
            return null;
        }

        Opened.Add(candidate.Node);
        OpenLinks++;
        return this;
    }

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        var report = Step();
        _now += report is null ? timeout : TimeSpan.FromSeconds(1.0 / 128);
        report?.CopyTo(buffer);
        if (Plugged.Count == 0)
        {
            throw new IOException();
        }

        return report?.Length ?? 0;
    }

    public int ReadFeatureReport(Span<byte> buffer)
    {
        Feature.CopyTo(buffer);
        return Feature.Length;
    }

    public void Dispose() => OpenLinks--;

    public override long GetTimestamp() => _now.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        _now += dueTime;
        return System.CreateTimer(callback, state, TimeSpan.Zero, period);
    }

    private byte[]? Step()
    {
        if (_steps.TryDequeue(out var step))
        {
            return step();
        }

        _stop!.Cancel();
        return null;
    }
}
