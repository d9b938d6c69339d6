using EdgeEmo.Core;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Studies;

/// <summary>The user's choice of what to classify with. A null model is <c>threshold</c>.</summary>
public sealed record ModelChoice(EmotionModel? Model, string? Profile);

/// <summary>
/// Plays any recording through an engine. One of the daemon's own is played as it was live: from the same <c>t</c>,
/// with the same models, calibrations and memory. Where the user chose a model, only the stretches that had that model
/// are followed.
/// </summary>
/// <param name="path">The recording's, beside which its models lie.</param>
public sealed class Replay(IRecording recording, string path, ModelChoice? choice, Action<string> warn)
{
    private const int MaxModelBytes = 256 * 1024 * 1024;

    private readonly string _chosenId = ReplayNote.IdOf(choice?.Model?.Serialize());
    private readonly Queue<(long Sample, ReplayNote Note)> _notes = new();
    private EmotionEngine _engine = null!;
    private EngineOptions _options = null!;
    private string? _notedId;
    private bool _hasModel;
    private int _markersSeen;
    private long _position;

    /// <inheritdoc cref="EmotionEngine.MeasuresSignals"/>
    public bool MeasuresSignals { get; init; }

    /// <summary>The profile behind the present state.</summary>
    public string? Profile { get; private set; } = choice?.Profile;

    /// <summary>After <see cref="Run"/>: what the last method in use had to say about the montage.</summary>
    public IReadOnlyList<string> Notes => _engine.Notes;

    /// <summary>Returns the whole seconds played.</summary>
    /// <param name="options">Null takes the recording's own, or else the defaults.</param>
    public long Run(EngineOptions? options, ISecondObserver observer)
    {
        var channels = recording.Format.Montage.Count;
        var buffer = RecordingBuffer.For(recording);
        var block = recording.Read(buffer);
        CollectNotes();

        // A file that was cropped elsewhere has lost its first note,
        // and the others no longer stand on a second's boundary.
        var first = _notes.TryPeek(out var opening) && opening.Sample == 0 ? opening.Note : null;
        _options = options ?? first?.Options ?? new EngineOptions();
        _engine = new EmotionEngine(recording.Format, _options, observer, first?.T ?? 0)
        {
            MeasuresSignals = MeasuresSignals,
        };
        _engine.Use(choice?.Model);
        while (block.Samples > 0)
        {
            if (first is null)
            {
                _notes.Clear();
            }
            else
            {
                CollectNotes();
            }

            Advance(block.LostBefore, (_, samples) => _engine.Skip(samples));
            Advance(block.Samples, (from, samples) =>
                _engine.Push(buffer.AsSpan((int)from * channels, (int)samples * channels))
            );
            block = recording.Read(buffer);
        }

        return _engine.Seconds - (first?.T ?? 0);
    }

    private void CollectNotes()
    {
        for (; _markersSeen < recording.Markers.Count; _markersSeen++)
        {
            var marker = recording.Markers[_markersSeen];
            if (ReplayNote.Parse(marker.Text) is { } note)
            {
                _notes.Enqueue(((long)Math.Round(marker.AtSeconds * recording.Format.RateHz), note));
            }
        }
    }

    /// <summary>
    /// Plays the samples in stretches that end at each note, so that the note takes effect at its own sample.
    /// </summary>
    /// <param name="play">Given how many of the samples are done, and how many to play next.</param>
    private void Advance(long samples, Action<long, long> play)
    {
        var done = 0L;
        while (done < samples)
        {
            while (_notes.TryPeek(out var due) && due.Sample <= _position)
            {
                _notes.Dequeue();
                Follow(due.Note);
            }

            var untilNote = _notes.TryPeek(out var next) ? next.Sample - _position : long.MaxValue;
            var step = Math.Min(samples - done, untilNote);
            play(done, step);
            done += step;
            _position += step;
        }
    }

    private void Follow(ReplayNote note)
    {
        if (note.ModelId != _notedId)
        {
            _notedId = note.ModelId;
            _hasModel = choice is null ? TryUse(note.ModelId) : note.ModelId == _chosenId;
            if (choice is not null && _hasModel)
            {
                _engine.Use(choice.Model);
            }
        }

        if (choice is null)
        {
            Profile = _hasModel ? note.Profile : null;
        }

        _engine.Hold = _hasModel && note.IsCalibrating ? Hold.Calibrating : Hold.None;
        if (_hasModel && note.T == _engine.Seconds && note.Options == _options)
        {
            _engine.TryRestoreMemory(note.Memory);
        }
    }

    private bool TryUse(string modelId)
    {
        try
        {
            _engine.Use(modelId == MethodCatalog.Threshold ? null : ReadModel(modelId));
            return true;
        }
        catch (Exception failure) when (Disk.IsFailure(failure) || failure is InvalidDataException or InputException)
        {
            warn(
                $"From t = {_engine.Seconds} the states are uncalibrated, unlike those published live: "
                    + $"{failure.Message} Name the profile with --model."
            );
            _engine.Use(null);
            return false;
        }
    }

    private EmotionModel ReadModel(string modelId)
    {
        var pattern = $"*.{modelId}{ReplayNote.ModelExtension}";
        var bytes = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path))!)
            .EnumerateFiles(pattern)
            .Where(file => file.Length <= MaxModelBytes)
            .Select(file => File.ReadAllBytes(file.FullName))
            .FirstOrDefault(model => ReplayNote.IdOf(model) == modelId);
        return EmotionModel.Deserialize(
            bytes ?? throw new InputException($"there is no sound {pattern} file beside the recording.")
        );
    }
}
