namespace EdgeEmo.Storage.Studies;

/// <summary>
/// Takes one subject out of a study: each of their recordings, and then their rows. Whatever says whose a file is goes
/// after that file, so an erasure that was cut short at any point can be run again.
/// </summary>
public sealed class StudyErasure(StudyFolder study, string subject)
{
    private readonly HashSet<string> _erased = [];

    public void EraseRecording(string name)
    {
        var files = study.Files.FileNames(study.Folder);
        var own = files.Where(file => file.StartsWith($"{name}.", StringComparison.Ordinal)).ToList();
        string[] withHeader = [name + StudyFolder.EegExtension, name + StudyFolder.EmptyExtension];
        Delete(own.Except(withHeader));
        Delete(withHeader);
        _erased.Add(name);
    }

    public void EraseRows()
    {
        study.Trials.RemoveSubject(subject, _erased.Contains);
        new StudyParticipants(study).Remove(subject);
    }

    private void Delete(IEnumerable<string> files)
    {
        foreach (var file in files)
        {
            study.Files.Delete(study.PathOf(file));
        }

        study.Files.SyncFolder(study.Folder);
    }
}
