using System.Runtime.CompilerServices;
using System.Text;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Outputs;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Devices.Lights;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Outputs;

/// <summary>
/// The outputs of a configuration on a fake header and a fake clock, given their states on the test's own thread.
/// </summary>
internal sealed class OutputRig : IDisposable
{
    private const int StepMilliseconds = 10;

    private static readonly string[] Labels = ["calm", "excited", "sad", "stressed"];

    private readonly TempFolder _stateDir = new();
    private readonly ServiceProvider _services;
    private readonly IHostedService[] _parts;
    private readonly StateConsumer[] _consumers;
    private readonly MessageBus.Subscription _outbox;

    public OutputRig(string config, FakeBoard? board = null, string? stateDir = null)
    {
        StateDir = stateDir ?? _stateDir.Path;
        Board = board ?? new FakeBoard();
        _services = DaemonHost
            .Configure(
                ConfigFile.Parse($"state_dir = \"{StateDir}\"\ndevice = \"test\"\nsource.from = \"sim\"\n{config}")
            )
            .AddSingleton<IBoard>(Board)
            .AddSingleton(new Machine(StateDir))
            .AddSingleton<TimeProvider>(Clock)
            .BuildServiceProvider();
        _outbox = Get<MessageBus>().Subscribe("test", 10_000);
        _parts = [.. _services.GetServices<IHostedService>().Where(IsOutput)];
        _consumers = [.. _parts.OfType<StateConsumer>()];
        foreach (var part in _parts)
        {
            part.StartAsync(CancellationToken.None).Wait();
        }
    }

    public string StateDir { get; }

    public FakeBoard Board { get; }

    public FakeTimeProvider Clock { get; } = new();

    public IReadOnlyDictionary<string, string> Problems => Get<HealthTracker>().Problems;

    /// <summary>The colour of an RGB LED on pins 1, 2 and 3, by its initial; '.' is dark.</summary>
    public char Led => ".RGYBMCW"[(Board.Levels[1] ? 1 : 0) + (Board.Levels[2] ? 2 : 0) + (Board.Levels[3] ? 4 : 0)];

    public static EmotionState Feeling(
        string emotion,
        float valence = 0,
        float arousal = 0,
        float confidence = 0.9f,
        Trust trust = Trust.Verified
    ) =>
        new()
        {
            Emotion = emotion,
            SteadyEmotion = emotion,
            Valence = valence,
            Arousal = arousal,
            Happiness = 1,
            Confidence = confidence,
            Quality = 1,
            IsUsable = true,
            Trust = trust,
            Labels = Labels,
            Method = "test",
        };

    public static EmotionState Nothing(Reason reason) =>
        new()
        {
            Reason = reason,
            IsUsable = reason is Reason.Calibrating or Reason.WarmingUp,
            Labels = Labels,
            Method = "test",
        };

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "OnState")]
    public static extern void Give(StateConsumer consumer, in LiveState live);

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    public void Feed(in EmotionState state, int seconds = 1)
    {
        for (var second = 0; second < seconds; second++)
        {
            foreach (var consumer in _consumers)
            {
                Give(consumer, new LiveState(state, null, null));
            }
        }
    }

    /// <summary>Lets time pass, and gives what <paramref name="look"/> saw in each of its steps of 10 ms.</summary>
    public List<T> Watch<T>(int milliseconds, Func<T> look)
    {
        var seen = new List<T>();
        for (var step = 0; step < milliseconds / StepMilliseconds; step++)
        {
            seen.Add(look());
            Clock.Advance(TimeSpan.FromMilliseconds(StepMilliseconds));
        }

        return seen;
    }

    public void Pass(int milliseconds) => Watch(milliseconds, () => 0);

    /// <summary>The payloads on one topic since the last call, which discards those on any other.</summary>
    /// <param name="isReceived">False plays a broker that loses them.</param>
    public List<string> Sent(string topic, bool isReceived = true)
    {
        var payloads = new List<string>();
        while (_outbox.TryNext() is { } message)
        {
            if (isReceived)
            {
                message.OnReceipt?.Invoke();
            }

            if (message.Topic == topic)
            {
                payloads.Add(Encoding.UTF8.GetString(message.Payload.Span));
            }
        }

        return payloads;
    }

    /// <summary>For a message that another thread sends. It discards those on any other topic.</summary>
    public async Task<string> NextSentAsync(string topic)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        while (true)
        {
            var message = await _outbox.NextAsync(deadline.Token);
            if (message.Topic == topic)
            {
                return Encoding.UTF8.GetString(message.Payload.Span);
            }
        }
    }

    public void Stop()
    {
        foreach (var part in _parts.Reverse())
        {
            part.StopAsync(CancellationToken.None).Wait();
        }
    }

    public void Dispose()
    {
        Stop();
        _services.Dispose();
        _stateDir.Dispose();
    }

    private static bool IsOutput(IHostedService part) =>
        part.GetType().Namespace!.StartsWith(typeof(OutputsModule).Namespace!, StringComparison.Ordinal);
}
