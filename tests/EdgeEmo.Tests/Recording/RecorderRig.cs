using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Tests.Daemon;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Recording;

/// <summary>The real engine and recorder, with a headset, a clock and a disk that the test works by hand.</summary>
internal sealed class RecorderRig : IEegSource, IAsyncDisposable
{
    public const int RateHz = 256;
    public const double CountsPerMicrovolt = 7.8;

    private readonly TempFolder _folder = new();
    private readonly PipelineRig _pipeline;
    private readonly Random _random = new(9);
    private readonly double[] _drift = new double[4];
    private readonly float[] _sample = new float[4];
    private readonly short[] _motion = [-7];
    private int _sent;

    private RecorderRig(string config, IEegSource? tapped)
    {
        var table = ConfigFile.Parse(config);
        var settings = RecordingSettings.Read(table.Table("recording"));
        Study = new StudyFolder(_folder.File("study"), Disk);
        _pipeline = new PipelineRig(this, services =>
            services
                .AddSingleton<TimeProvider>(Clock)
                .AddSingleton<ISystemClock>(new TestSystemClock(Clock))
                .AddSingleton(Study)
                .AddLive(settings)
                .AddLive(SamplingSettings.Read(table.Table("sampling"), settings))
                .AddSingleton(provider => new RecordingTap(
                    tapped ?? this,
                    new(settings),
                    provider.GetRequiredService<HealthTracker>()
                ))
        );
    }

    public static StreamFormat Format { get; } =
        new(new Montage(["P7", "O1", "O2", "P8"]), RateHz)
        {
            CountsPerMicrovolt = CountsPerMicrovolt,
            HasContact = true,
            MotionChannels = ["GyroX"],
        };

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 12, 21, 12, 0, 0, TimeSpan.Zero));

    public HookedDisk Disk { get; } = new();

    public StudyFolder Study { get; }

    /// <summary>Where set, it collects the first channel; NaN for a lost sample.</summary>
    public List<float>? Sent { get; set; }

    public SampleIntake Headset => Get<SampleIntake>();

    public string Kind => "sim";

    public bool IsLive => false;

    /// <param name="tapped">The source that the recorder sizes its buffer for. It is never run.</param>
    public static async Task<RecorderRig> StartAsync(string config = "", IEegSource? tapped = null)
    {
        var rig = new RecorderRig(config, tapped);
        await rig._pipeline.StartAsync<RecorderThread>();
        await rig._pipeline.StartAsync<EngineLoop>();
        rig.SwitchHeadsetOn();
        return rig;
    }

    public T Get<T>()
        where T : notnull => _pipeline.Get<T>();

    public void Run(IEegSink sink, CancellationToken stop) =>
        throw new NotSupportedException("The test delivers the samples itself.");

    public void SwitchHeadsetOn()
    {
        Headset.Status(new HeadsetStatus { Connection = Connection.Streaming, Format = Format });
        Headset.Begin(Format);
    }

    /// <summary>Returns once the engine has taken it all.</summary>
    /// <param name="isWorn">False sends a flat line.</param>
    public void Send(double seconds, bool isWorn = true)
    {
        var headset = Headset;
        for (var left = (int)(seconds * RateHz); left > 0; left--, _sent++)
        {
            for (var channel = 0; channel < _sample.Length; channel++)
            {
                _drift[channel] = (0.95 * _drift[channel]) + (10 * (_random.NextDouble() - 0.5));
                var microvolts = 4200 + (isWorn ? _drift[channel] + (6 * Math.Sin(Math.Tau * 10 * _sent / RateHz)) : 0);
                _sample[channel] = (float)(Math.Round(microvolts * CountsPerMicrovolt) / CountsPerMicrovolt);
            }

            headset.Contact(_sent % 4, 40_000 + (_sent % 4));
            headset.Motion(_motion);
            headset.Sample(_sample);
            Sent?.Add(_sample[0]);
        }

        headset.Flush();
    }

    public void Lose(int samples)
    {
        Headset.Gap(samples);
        Sent?.AddRange(Enumerable.Repeat(float.NaN, samples));
    }

    public Task<Response> RequestAsync(string action, string json = "{}") =>
        Get<RequestRouter>().HandleAsync(action, Encoding.UTF8.GetBytes(json), isRemote: false);

    public async Task<JsonObject> OkAsync(string action, string json = "{}")
    {
        var reply = await RequestAsync(action, json).WaitAsync(Wait.Deadline);
        Assert.Null(reply.Error);
        return JsonNode.Parse(reply.Data!.Utf8)!.AsObject();
    }

    public async Task<string> RefusedAsync(string action, string json = "{}") =>
        Assert.IsType<string>((await RequestAsync(action, json).WaitAsync(Wait.Deadline)).Error);

    /// <summary>Waits until the recorder has dealt with every second so far, its sync included.</summary>
    public Task SettleAsync() =>
        Get<RecorderThread>()
            .AskAsync(() =>
            {
                Get<Recorder>().SyncIfDue();
                return Task.FromResult(true);
            })
            .WaitAsync(Wait.Deadline);

    public async Task<JsonNode> RetainedAsync(string subtopic)
    {
        await SettleAsync();
        using var messages = Get<MessageBus>().Subscribe("test", 1);
        while (true)
        {
            var message = messages.TryNext()!;
            if (message.Subtopic == subtopic)
            {
                return JsonNode.Parse(message.Payload.Span)!;
            }
        }
    }

    public async Task<string?> PhaseAsync() => (string?)(await RetainedAsync("recording"))["phase"];

    public string PathOf(string fileName) => Path.Combine(Study.Folder, fileName);

    public async ValueTask DisposeAsync()
    {
        await _pipeline.DisposeAsync();
        _folder.Dispose();
    }

    /// <summary>The real disk, with a hook in place of each sync.</summary>
    internal sealed class HookedDisk : IFileSystem
    {
        private static readonly IFileSystem Real = Storage.Files.Disk.Instance;

        public Action? OnSync { get; set; }

        /// <summary>Called before a file is deleted or replaced.</summary>
        public Action? OnChange { get; set; }

        public long Free { get; set; } = long.MaxValue;

        public Stream Create(string path) => Real.Create(path);

        public Stream OpenRead(string path) => Real.OpenRead(path);

        public Stream OpenWrite(string path) => Real.OpenWrite(path);

        public void Sync(Stream file) => OnSync?.Invoke();

        public void SyncFolder(string folder) => OnSync?.Invoke();

        public void Move(string from, string to)
        {
            OnChange?.Invoke();
            Real.Move(from, to);
        }

        public void Delete(string path)
        {
            OnChange?.Invoke();
            Real.Delete(path);
        }

        public void CreateFolder(string folder) => Real.CreateFolder(folder);

        public long? SizeOf(string path) => Real.SizeOf(path);

        public IReadOnlyList<string> FileNames(string folder) => Real.FileNames(folder);

        public long FreeBytes(string folder) => Free;
    }
}
