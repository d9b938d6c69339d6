using System.IO.Hashing;
using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>
/// The trial that <c>rate</c> means: the one that the wearer felt last, and never an older one. A note in the state
/// folder keeps it over a restart.
/// </summary>
internal sealed class LastTrial : IEndsWithWearer
{
    private const string Part = "last_trial";

    private readonly Lock _gate = new();
    private readonly string _path;
    private readonly PresentWearer _wearer;
    private readonly HealthTracker _health;
    private volatile Meant? _meant;
    private string? _stored;

    public LastTrial(DeviceSettings device, PresentWearer wearer, HealthTracker health)
    {
        _path = Path.Combine(device.StateDir, "last-trial");
        _wearer = wearer;
        _health = health;
        try
        {
            _stored = Disk.Instance.ReadLine(_path);
        }
        catch (Exception unreadable) when (Disk.IsFailure(unreadable))
        {
            // Then no trial is meant, which is the safe side.
        }
    }

    /// <summary>Null unless a trial of this run is meant.</summary>
    public string? Profile => _meant?.Profile;

    public void Note(string profile, Trial trial)
    {
        var id = TrialId.Of(trial);
        Set(new Meant(profile, id), NoteOf(id, _wearer.Current));
    }

    public void Forget() => Set(meant: null, note: null);

    public Task FollowAsync(WearerChange change)
    {
        if (change.MayBeAnotherPerson || (change.GoneProfile is not null && change.GoneProfile == Profile))
        {
            Forget();
        }

        return Task.CompletedTask;
    }

    /// <summary>Refuses any trial but the one that is meant now, however much later it is called.</summary>
    public Action<Trial> Check()
    {
        var (meant, stored, wearer) = (_meant, Volatile.Read(ref _stored), _wearer.Current);
        return trial =>
        {
            var id = TrialId.Of(trial);
            if (meant is null ? stored != NoteOf(id, wearer) : meant.Id != id)
            {
                throw new InputException(
                    "There is no trial to rate: the last one was not kept, or is from an earlier time. "
                        + "To say how you feel now, send label with valence and arousal."
                );
            }
        };
    }

    // The configuration may name another subject for the next run. A checksum shows that, and leaves no name behind.
    private static string NoteOf(int id, Wearer wearer) =>
        $"{id} {Crc32.HashToUInt32(Encoding.UTF8.GetBytes(wearer.Subject ?? "")):x8}";

    private void Set(Meant? meant, string? note)
    {
        lock (_gate)
        {
            _meant = meant;
            if (note != _stored)
            {
                _stored = note;
                Store(note);
            }
        }
    }

    private void Store(string? note)
    {
        var folder = Path.GetDirectoryName(_path)!;
        try
        {
            Disk.Instance.CreateFolder(folder);
            if (note is null)
            {
                Disk.Instance.Delete(_path);
                Disk.Instance.SyncFolder(folder);
            }
            else
            {
                Disk.Instance.ReplaceText(_path, note + "\n");
            }

            _health.Clear(Part);
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            _health.Report(Part, $"A restart will forget which trial a rating is for: {unwritable.Message}");
        }
    }

    private sealed record Meant(string Profile, int Id);
}
