using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using Perfolizer.Horology;

namespace EdgeEmo.Benchmarks;

/// <summary>The stages of one live second of the default method, on 14 channels of made-up EEG.</summary>
public class Kernels : ISecondObserver
{
    private readonly float[] _second = MadeUpEeg.Create(seconds: 1, seed: 0).Microvolts;
    private readonly EegWindow _window = new(Montage.Epoc);
    private readonly SignalJudge _judge = new(Montage.Epoc);
    private readonly CovarianceExtractor _extractor = new(Montage.Epoc, SubBands.Default);
    private readonly EmotionEngine _engine;
    private readonly InverseMap _map;
    private readonly QuantizedNeighbours _neighbours;
    private readonly float[] _covariances;
    private readonly float[] _inverses;
    private readonly float[] _scores;
    private readonly int[] _distances;
    private readonly sbyte[] _point;
    private Reason? _reason;

    public Kernels()
    {
        var model = MadeUpEeg.Train().Model;
        var classifier = (TangentClassifier)model.Classifier;
        _engine = new EmotionEngine(new StreamFormat(Montage.Epoc, EegWindow.RateHz), new EngineOptions(), this);
        _engine.Use(model);
        _map = new InverseMap(classifier.Reference, classifier.Centre, classifier.Corrections);
        _neighbours = classifier.Neighbours;
        _covariances = new float[_extractor.Count];
        _inverses = new float[_extractor.Count];
        _scores = new float[model.Labels.Count];
        _distances = new int[_neighbours.ScratchLength];
        _point = new sbyte[classifier.Axes.Length];
        for (var sample = 0; sample < EegWindow.RateHz; sample++)
        {
            _second.AsSpan(sample * Montage.Epoc.Count, Montage.Epoc.Count).CopyTo(_window.Sample(sample));
            WholeSecond();
        }

        Covariances();
        if (_reason is not null)
        {
            throw new InvalidOperationException(
                $"The engine gives no emotion ({_reason}), so its time would mean nothing."
            );
        }
    }

    public static Task RunAsync()
    {
        using var artifacts = new TempFolder();
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(100))
            .WithIterationCount(15);
        var summary = BenchmarkRunner.Run<Kernels>(
            ManualConfig
                .CreateEmpty()
                .AddJob(job)
                .AddDiagnoser(MemoryDiagnoser.Default)
                .AddLogger(NullLogger.Instance)
                .AddColumnProvider(DefaultColumnProviders.Instance)
                .AddColumn(StatisticColumn.Min)
                .WithArtifactsPath(artifacts.Path)
                .WithOptions(ConfigOptions.DisableOptimizationsValidator)
        );
        MarkdownExporter.Console.ExportToLog(summary, ConsoleLogger.Default);
        return summary.Reports.Any(report => report.Success)
            ? Task.CompletedTask
            : throw new InvalidOperationException("No kernel could be measured.");
    }

    [Benchmark]
    public void WholeSecond() => _engine.Push(_second);

    [Benchmark]
    public void SignalQuality() => _judge.Judge(_window);

    [Benchmark]
    public bool Covariances() => _extractor.Extract(_window, _covariances);

    [Benchmark]
    public void Inverses() => _map.Map(_covariances, 0, _inverses);

    [Benchmark]
    public void Int8Vote() => _neighbours.Vote(_point, _distances, _scores);

    public void OnSecond(in EmotionState state, EegWindow raw) => _reason = state.Reason;
}
