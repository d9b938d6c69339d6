using System.Collections.Concurrent;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Core.Tests.Evaluation;

/// <summary>The outside recordings, each read once for all tests, which must not change them.</summary>
internal static class RealEeg
{
    private static readonly ConcurrentDictionary<string, Lazy<IReadOnlyList<Trial>>> Tables = [];
    private static readonly ConcurrentDictionary<string, Lazy<EegClip>> Files = [];

    public static IReadOnlyList<Trial> Trials(string set) =>
        Tables
            .GetOrAdd(Prerequisite.Data($"data/{set}/trials.csv"), path =>
                new(() => TrialLoader.Load(TrialTable.Read(path), file => RecordingFile.Open(file)))
            )
            .Value;

    public static EegClip[] Recordings(string set) =>
        [.. Directory.GetFiles(Prerequisite.Data($"data/{set}"), "*.edf").Order().Select(Whole)];

    public static EegClip Whole(string path) => Files.GetOrAdd(path, new Lazy<EegClip>(() => Read(path))).Value;

    private static EegClip Read(string path)
    {
        using var recording = RecordingFile.Open(path);
        return ClipReader.Read(recording, [(0, null)])[0];
    }
}
