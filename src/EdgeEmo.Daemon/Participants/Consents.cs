using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Participants;

/// <summary>
/// Notes when each participant consented. A time from a clock that was not set is corrected if the right one becomes
/// known while the daemon runs, and otherwise stays marked as unsynchronised.
/// </summary>
internal sealed class Consents(StudyFolder study, WallClock clock, RecorderThread thread)
{
    private readonly StudyParticipants _table = new(study);

    /// <summary>The uptime at each consent whose time is in doubt. It belongs to the recorder's thread.</summary>
    private readonly Dictionary<string, TimeSpan> _inDoubt = [];
    private bool _followsClock;

    public Task NoteAsync(string name) =>
        thread.AskAsync(() =>
        {
            if (!_followsClock)
            {
                _followsClock = true;
                clock.Changed += () => thread.Post(Redate);
            }

            var now = clock.Read();
            _table.NoteConsent(name, now.Time, now.Source);
            if (now.Source == TimeSource.Unsynchronised)
            {
                _inDoubt[name] = now.Uptime;
            }

            return Task.FromResult(true);
        });

    private void Redate()
    {
        try
        {
            foreach (var row in _inDoubt.Count > 0 ? _table.List() : [])
            {
                if (row.TimeSource == TimeSource.Unsynchronised && _inDoubt.TryGetValue(row.Subject, out var uptime))
                {
                    var then = clock.At(uptime);
                    _table.NoteConsent(row.Subject, then.Time, then.Source);
                }
            }

            _inDoubt.Clear();
        }
        catch (Exception failure) when (Recorder.IsFailure(failure))
        {
            // The rows still say truly that their times are in doubt.
        }
    }
}
