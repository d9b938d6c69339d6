using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>A recording's growing files, held open to outlast its deletion, and the tables beside it.</summary>
internal sealed class OpenSource : IDisposable
{
    private readonly SourceRecording _recording;
    private readonly ExportPlan _plan;
    private readonly Stream? _statesFile;
    private readonly StatesCopy? _states;

    public OpenSource(SourceRecording recording, ExportPlan plan)
    {
        _recording = recording;
        _plan = plan;
        Time = recording.ReadTime();

        // The states are measured first, so that they never reach past the EEG.
        _statesFile = plan.Open(recording.Beside(StudyFolder.StatesExtension));
        try
        {
            _states = _statesFile is null ? null : new StatesCopy(_statesFile, Time, plan.Only);
            Eeg = plan.Open(recording.Path);
        }
        catch
        {
            _statesFile?.Dispose();
            throw;
        }
    }

    public RecordingTime Time { get; }

    /// <summary>Null if it has been deleted since the export began.</summary>
    public Stream? Eeg { get; }

    /// <summary>False if there are none to add.</summary>
    public bool AddStates(IArchiveTarget target, string path, Action<string> warn)
    {
        if (_states is null)
        {
            return false;
        }

        if (!_states.IsPossible)
        {
            warn($"The states of {_recording.Path} were left out: they were changed, and may name somebody else.");
            return false;
        }

        target.Add(path, _states.WriteTo);
        return true;
    }

    /// <summary>False if there are none to add.</summary>
    public bool AddQuestions(IArchiveTarget target, string path, Action<string> warn)
    {
        var source = _recording.Beside(StudyQuestions.Extension);
        using var file = _plan.Open(source);
        if (file is null)
        {
            return false;
        }

        if (_plan.Only is not { } subject)
        {
            target.Add(path, file.CopyTo);
            return true;
        }

        bool NameTheSubject(TableCopy.Row row)
        {
            row[TrialHeader.Subject] = subject;
            return true;
        }

        using var table = TableCopy.OpenBySubject(source);
        if (table is null)
        {
            warn($"{source} was left out, as it cannot be read as a table of questions.");
            return false;
        }

        target.Add(path, copy => TableCopy.Write(table, copy, NameTheSubject));
        return true;
    }

    public void Dispose()
    {
        _statesFile?.Dispose();
        Eeg?.Dispose();
    }
}
