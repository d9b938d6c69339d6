using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings.Writing;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// A recording that is being written: its EEG, its states and the models that gave them. It belongs to one thread.
/// </summary>
public sealed class StudyRecording : IDisposable
{
    /// <summary>Two of the longest fit one record.</summary>
    public const int MaxMarkerBytes = 200;

    private const int CrowdedAnnotations = 40;

    /// <summary>How the annotations of calibrations, trials and questions start.</summary>
    private static readonly string[] OwnPrefixes = ["cue/", "label/", "rating/", "question/"];

    private readonly StudyFolder _study;
    private readonly Stream _eegFile;
    private readonly Stream _statesFile;
    private readonly EdfWriter _eeg;
    private readonly StatesCsv _states = new(FigureCatalog.All);
    private readonly double _rateHz;
    private (EmotionModel? Model, string Id) _stored = (null, ReplayNote.IdOf(null));
    private bool _isInFolder;

    /// <param name="typicalMicrovolts">
    /// A value of each channel, around which a source without steps of its own gets its range.
    /// </param>
    /// <param name="fromT">The last second before the recording.</param>
    public StudyRecording(
        StudyFolder study,
        StreamFormat format,
        IReadOnlyList<float> typicalMicrovolts,
        long fromT,
        DateTimeOffset start,
        string? subject
    )
        : this(study, format, typicalMicrovolts, fromT, start, subject, time: null) { }

    /// <summary>As the other form, and notes where its time came from.</summary>
    public StudyRecording(
        StudyFolder study,
        StreamFormat format,
        IReadOnlyList<float> typicalMicrovolts,
        long fromT,
        RecordingTime time,
        string? subject
    )
        : this(study, format, typicalMicrovolts, fromT, time.Start, subject, time) { }

    private StudyRecording(
        StudyFolder study,
        StreamFormat format,
        IReadOnlyList<float> typicalMicrovolts,
        long fromT,
        DateTimeOffset start,
        string? subject,
        RecordingTime? time
    )
    {
        _study = study;
        _rateHz = format.RateHz;
        FromT = fromT;
        Subject = subject;
        Name = study.NextName(start);
        var scales = EdfScales.Exact(format) ?? [.. typicalMicrovolts.Select(typical => EdfScales.Around(typical))];
        _eegFile = study.Files.Create(study.PathOf(FileName));
        try
        {
            if (time is not null)
            {
                study.Times.Put(Name, time);
            }

            _statesFile = study.Files.Create(study.PathOf(Name + StudyFolder.StatesExtension));
        }
        catch
        {
            _eegFile.Dispose();
            throw;
        }

        var layout = new EdfLayout(format, scales)
        {
            Start = start.UtcDateTime,
            TimeSource = time?.SourceWord,
            Subject = subject,
        };
        _eeg = new EdfWriter(_eegFile, layout);
    }

    public string Name { get; }

    public string FileName => Name + StudyFolder.EegExtension;

    public string? Subject { get; }

    public long FromT { get; }

    /// <summary>Lost ones included.</summary>
    public long Samples => _eeg.Samples;

    public long ClippedValues => _eeg.ClippedValues;

    /// <summary>Annotations are arriving faster than the records have room for.</summary>
    public bool IsCrowded => _eeg.WaitingAnnotations > CrowdedAnnotations;

    /// <summary>Returns a user's marker as it will be stored, or refuses it.</summary>
    public static string CheckMarker(string text)
    {
        text = ControlLetters.ToSpaces(text).Trim();
        InputException Refusal(string problem) => new($"The marker {Names.Quote(text)} {problem}.");

        if (text.Length == 0)
        {
            throw Refusal("is empty. Give it a text");
        }

        // An experiment's marker is worth keeping, but must not pass for a cue or a rating.
        if (OwnPrefixes.Any(prefix => text.StartsWith(prefix, StringComparison.Ordinal)))
        {
            text = $"mark:{text}";
        }

        if (Encoding.UTF8.GetByteCount(text) > MaxMarkerBytes)
        {
            throw Refusal($"is longer than {MaxMarkerBytes} bytes. Shorten it");
        }

        if (text.StartsWith(EdfAnnotations.NotePrefix, StringComparison.Ordinal) || text == EdfAnnotations.GapText)
        {
            throw Refusal("reads like one of the recorder's own. Reword it");
        }

        return text;
    }

    public void Sample(ReadOnlySpan<float> microvolts) => _eeg.Sample(microvolts);

    public void Gap(long lostSamples) => _eeg.Gap(lostSamples);

    public void Contact(int channel, int rawQuality) => _eeg.Contact(channel, rawQuality);

    public void Motion(ReadOnlySpan<short> readings) => _eeg.Motion(readings);

    /// <summary>The first sample after second <paramref name="t"/>.</summary>
    public long SampleAfter(long t) => (long)Math.Ceiling((t - FromT) * _rateHz);

    public void Annotate(long sample, string text, double? durationSeconds = null) =>
        _eeg.Annotate(new Marker(_eeg.SecondsAt(sample), text, durationSeconds));

    /// <summary>
    /// Notes how the engine stands before the next sample, and stores its model beside the recording.
    /// </summary>
    public void NoteEngine(
        long t,
        EmotionModel? model,
        string? profile,
        bool isCalibrating,
        EngineOptions options,
        ReadOnlySpan<byte> memory
    )
    {
        if (!ReferenceEquals(model, _stored.Model))
        {
            var bytes = model?.Serialize();
            var id = ReplayNote.IdOf(bytes);
            if (bytes is not null)
            {
                var path = _study.PathOf($"{Name}.{id}{ReplayNote.ModelExtension}");
                _study.Files.Replace(path, file => file.Write(bytes));
            }

            _stored = (model, id);
        }

        Annotate(Samples, new ReplayNote(t, _stored.Id, isCalibrating, options, memory.ToArray(), profile).ToString());
    }

    public void AddState(in EmotionState state, DateTimeOffset time, string? profile) =>
        _states.Add(state, state.T - FromT, time, profile);

    /// <summary>Every whole second so far survives a power cut once this returns.</summary>
    public void Sync()
    {
        _eeg.Flush();
        _study.Files.Sync(_eegFile);
        _states.Flush(_statesFile);
        _study.Files.Sync(_statesFile);
        if (!_isInFolder)
        {
            _study.Files.SyncFolder(_study.Folder);
            _isInFolder = true;
        }
    }

    public void Finish()
    {
        _eeg.Finish();
        Sync();
    }

    /// <summary>
    /// Writes nothing more: without <see cref="Finish"/>, the files are left as a power cut would leave them.
    /// </summary>
    public void Dispose()
    {
        _eegFile.Dispose();
        _statesFile.Dispose();
    }
}
