using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>
/// Who has the headset on, with the profile and the subject that go with them. The <c>wearer</c> action makes the three
/// one name. A study may set the profile or the subject apart, and what it has set then stays as it is.
/// </summary>
/// <param name="Name">Null for a guest.</param>
/// <param name="Profile">The active profile's name, whether or not it exists yet. Null for a guest.</param>
/// <param name="Subject">Whom recordings are filed under. Null until somebody is named, and for a guest.</param>
internal sealed record Wearer(string? Name, string? Profile, string? Subject)
{
    public const string DefaultProfile = "default";

    /// <summary>A device on which nobody has been named.</summary>
    public static Wearer Unnamed { get; } = new(DefaultProfile, DefaultProfile, Subject: null);

    public static Wearer Guest { get; } = Named(null);

    /// <summary>The profile came with the name, so another subject brings their own.</summary>
    public bool ProfileFollows { get; init; }

    /// <summary>The subject came with the name, so another profile means another subject.</summary>
    public bool SubjectFollows { get; init; }

    /// <summary>The profile is an earlier subject's own. It gives states, but takes no EEG of this wearer.</summary>
    public bool BorrowsProfile { get; init; }

    /// <summary>The name was picked from the signal, and the subject is still the one that was given.</summary>
    public bool IsGuess { get; init; }

    public static Wearer Named(string? name) => new(name, name, name) { ProfileFollows = true, SubjectFollows = true };

    /// <summary>The active profile, for a request that a guest cannot make.</summary>
    public string RequireProfile() =>
        Profile
        ?? throw new InputException(
            "A guest has no profile. Say who is wearing the headset first, such as with wearer {\"name\":\"anna\"}."
        );

    /// <summary>The profile that this wearer's EEG may go into.</summary>
    public string OwnProfile() => BorrowsProfile ? Name! : RequireProfile();

    /// <summary>After <c>profile use</c>.</summary>
    public Wearer WithProfile(string profile)
    {
        var subject = SubjectFollows ? profile : Subject;
        return new Wearer(subject ?? profile, profile, subject) { SubjectFollows = SubjectFollows };
    }

    /// <summary>After <c>record</c> with a subject, or a change of <c>recording.subject</c>.</summary>
    public Wearer WithSubject(string? subject)
    {
        var profile = (ProfileFollows ? subject ?? Profile : Profile) ?? subject ?? DefaultProfile;
        var isSomebodysOwn = BorrowsProfile || profile == Subject;
        return new Wearer(subject ?? profile, profile, subject)
        {
            ProfileFollows = ProfileFollows,
            BorrowsProfile = isSomebodysOwn && subject is not null && subject != profile,
        };
    }

    public Wearer Renamed(string from, string to)
    {
        string? Replace(string? name) => name == from ? to : name;

        var hasOneName = Name == from && Profile == from && (Subject ?? from) == from;
        return hasOneName
            ? Named(to)
            : this with
            {
                Name = Replace(Name),
                Profile = Replace(Profile),
                Subject = Replace(Subject),
            };
    }
}
