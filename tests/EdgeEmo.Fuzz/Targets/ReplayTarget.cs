using System.Buffers.Text;
using System.IO.Hashing;
using System.Text;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>
/// A recording's notes of the engine, a line for each second. The bytes after the divider are the engine's memory,
/// which goes into each note in place of an @.
/// </summary>
internal sealed class ReplayTarget : IFuzzTarget
{
    // Made on first use, because instrumented code cannot run before the fuzzer has started.
    private EmotionModel Model =>
        field ??= Trainer.Train(MadeUp.Trials("O1 O2", seconds: 12, hasLabels: true), new MethodOptions()).Model;

    private EegClip Eeg => field ??= MadeUp.Eeg(new Montage(["O1", "O2"]), SoundStates.PlayedSeconds, rhythmHz: 10);

    public IEnumerable<byte[]> Seeds()
    {
        var states = new SoundStates();
        var engine = new EmotionEngine(FormatOf(Eeg), new EngineOptions(), states);
        engine.Use(Model);
        engine.Push(Eeg.Microvolts);
        Finding.Unless(states.Last.Match == ProfileMatch.Good, "The made-up EEG does not reach the match.");
        var memory = new byte[EmotionEngine.WholeMemoryBytes];
        engine.SaveWholeMemory(memory);

        static string Note(int t, string model) =>
            $"edgeemo:1 t={t} model={model} calibrating=0 half_life_s=own steady_s=3 baseline_s=60 "
            + "memory=@ profile=a\n";

        var trained = $"{XxHash64.HashToUInt64(Model.Serialize()):x16}";
        foreach (var model in (string[])[trained, MethodCatalog.Threshold])
        {
            yield return [.. Inputs.Of(Note(7, model) + Note(8, model)), .. Inputs.Divider, .. memory];
        }
    }

    public void Parse(byte[] input)
    {
        var (text, memory) = Inputs.Divide(input);
        var lines = Encoding.UTF8.GetString(text).Split('\n').Take(SoundStates.PlayedSeconds);
        var encoded = Base64Url.EncodeToString([.. (memory ?? []).Take(2 * EmotionEngine.WholeMemoryBytes)]);
        Marker[] notes = [.. lines.Select((line, second) => new Marker(second, line.Replace("=@", $"={encoded}")))];
        var path = Inputs.Store("noted.edf", null);
        foreach (var choice in (ModelChoice?[])[null, new ModelChoice(Model, "a")])
        {
            using var recording = new NotedRecording(Eeg, notes);
            new Replay(recording, path, choice, warn: _ => { }).Run(options: null, new SoundStates());
        }
    }

    private static StreamFormat FormatOf(EegClip eeg) => new(eeg.Montage, EegWindow.RateHz);

    private sealed class NotedRecording(EegClip eeg, Marker[] notes) : IRecording
    {
        private int _valuesRead;

        public string Layout => "edf+";

        public StreamFormat Format { get; } = FormatOf(eeg);

        public IReadOnlyList<Marker> Markers => notes;

        public IReadOnlyList<string> Warnings => [];

        public RecordingBlock Read(Span<float> microvolts)
        {
            var samples = Math.Min(microvolts.Length, eeg.Microvolts.Length - _valuesRead) / eeg.Montage.Count;
            eeg.Microvolts.AsSpan(_valuesRead, samples * eeg.Montage.Count).CopyTo(microvolts);
            _valuesRead += samples * eeg.Montage.Count;
            return new RecordingBlock(samples);
        }

        public void Dispose() { }
    }
}
