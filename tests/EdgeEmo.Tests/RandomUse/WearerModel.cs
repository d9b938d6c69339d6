using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>
/// Who wears the headset, and what they have switched off. Each change that the daemon shows must be one that the
/// request asked for, and nothing else may change it.
/// </summary>
internal sealed class WearerModel
{
    /// <summary>One set for each stretch of time. Renaming and deleting reach back into them.</summary>
    private readonly List<HashSet<string>> _owners =
    [
        [Wearer.DefaultProfile],
    ];
    private HashSet<string> _ownersOfThisSecond = [];
    private bool _isRecordingOn = true;
    private bool _isProfileAnothers;
    private string? _calibratedProfile;

    public Wearer Present { get; private set; } = Wearer.Unnamed;

    public int Visit { get; private set; }

    public bool IsPaused { get; private set; }

    /// <summary>Names that were deleted or given up, and that no request has used since.</summary>
    public HashSet<string> GoneNames { get; } = [];

    public Stamp StampNow()
    {
        _ownersOfThisSecond = _owners[^1];
        return new Stamp(Visit, _ownersOfThisSecond, Present.Subject, IsPaused, _isRecordingOn);
    }

    /// <summary>Call it as soon as a request has been taken, since a change of wearer must hold from then on.</summary>
    /// <param name="cuedProfile">That of the calibration which the request has begun, if any.</param>
    public void Follow(Ask ask, Wearer after, string? cuedProfile)
    {
        var before = Present;
        GoneNames.RemoveWhere(ask.Json.Contains);
        switch (ask.Action)
        {
            case "pause" or "resume":
                IsPaused = ask.Action == "pause";
                break;
            case "record":
                _isRecordingOn = ask["on"] != "false";
                break;
        }

        if (ask["rename"] is { } newName)
        {
            Rename(ask["name"] ?? before.Name!, newName);
        }
        else if (ask["delete"] is { } deleted)
        {
            Rename(deleted, to: null);
        }

        CheckChange(ask, before, after);
        var onlyGetsAName = ask["rename"] is not null || (ask["subject"] is not null && before.Subject is null);
        if (ask["guest"] is not null || (after.Name != before.Name && !onlyGetsAName))
        {
            Visit++;
            _calibratedProfile = _calibratedProfile == after.Name ? after.Name : null;
        }

        // A profile that bears the name of the subject before is that person's own.
        if (ask["subject"] is { } subject)
        {
            _isProfileAnothers = (_isProfileAnothers || after.Profile == before.Subject) && after.Profile != subject;
        }
        else if (after.Profile != before.Profile || ask["use"] is not null)
        {
            _isProfileAnothers = false;
        }

        // The first cue counts from the second that is under way.
        if (cuedProfile is not null)
        {
            _calibratedProfile = cuedProfile;
            _ownersOfThisSecond.Add(cuedProfile);
        }

        Become(after);
    }

    /// <summary>With no request, only the end of a calibration may change anything: it activates its profile.</summary>
    public void FollowTime(Wearer now, bool isJobRunning)
    {
        if (now != Present)
        {
            Assert.Equal((_calibratedProfile, Present.Subject), (now.Profile, now.Subject));
            _isProfileAnothers = false;
        }

        _calibratedProfile = isJobRunning ? _calibratedProfile : null;
        Become(now);
    }

    public void FollowRestart()
    {
        _isRecordingOn = true;
        _calibratedProfile = null;
        Become(Present);
    }

    private static void CheckChange(Ask ask, Wearer before, Wearer after)
    {
        if (ask.Action == "wearer" && ask["rename"] is null && ask.Json != "{}")
        {
            Assert.Equal((ask["name"], ask["name"], ask["name"]), (after.Name, after.Profile, after.Subject));
        }
        else if (ask["subject"] is { } subject)
        {
            Assert.Equal((subject, subject), (after.Name, after.Subject));
        }
        else if (after != before && ask["rename"] is null)
        {
            var isDeleted = ask["delete"] is not null && ask["delete"] == before.Profile;
            var expected = ask.Action == "label" ? before.Name : ask["use"] ?? ask["profile"];
            Assert.True(isDeleted || after.Profile == expected, $"{ask} changed {before} to {after}.");
        }
    }

    private void Become(Wearer wearer)
    {
        Present = wearer;
        string?[] owners = [wearer.Name, _isProfileAnothers ? null : wearer.Profile, _calibratedProfile];
        _owners.Add([.. owners.OfType<string>()]);
    }

    private void Rename(string from, string? to)
    {
        foreach (var owners in _owners)
        {
            if (owners.Remove(from) && to is not null)
            {
                owners.Add(to);
            }
        }

        GoneNames.Add(from);
    }
}
