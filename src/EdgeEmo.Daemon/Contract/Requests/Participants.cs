using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Contract;

/// <summary>At most one field. With none the participants are only listed.</summary>
internal sealed record ParticipantsRequest : IRequest<ParticipantsRequest>
{
    /// <summary>Somebody new, who has just consented. They become the wearer.</summary>
    public string? Add { get; init; }

    /// <summary>Notes the consent of somebody who is listed without one.</summary>
    public string? Consent { get; init; }

    /// <summary>Deletes all that the device holds of this participant.</summary>
    public string? Withdraw { get; init; }

    public static ParticipantsRequest Read(FieldReader fields)
    {
        // A table that was edited by hand may list a name that no request could have added.
        string? Listed(string key) => fields.Parsed(key, name => Names.Normalize(name).Trim());

        var request = new ParticipantsRequest
        {
            Add = fields.Parsed("add", name => Names.Check(name, "The participant")),
            Consent = Listed("consent"),
            Withdraw = Listed("withdraw"),
        };
        if (new[] { request.Add, request.Consent, request.Withdraw }.Count(name => name is not null) > 1)
        {
            throw new InputException("Give only one of add, consent and withdraw.");
        }

        return request;
    }
}

/// <summary>Everybody whom the study names, and the present subject.</summary>
/// <param name="Participants">In the order of adding, and then those who were never added.</param>
/// <param name="Counting">Some usable shares are still null, as a large study is read in parts. Ask again.</param>
/// <param name="Problem">What is wrong with a table that could not be read.</param>
/// <param name="Withdrawn">What a withdrawal did.</param>
internal sealed record ParticipantsReply(
    IReadOnlyList<ListedParticipant> Participants,
    bool Counting,
    string? Problem,
    WithdrawalReport? Withdrawn
);

/// <summary>One participant, and how their sittings have gone.</summary>
/// <param name="Name">Their subject, and their name as a wearer.</param>
/// <param name="ConsentTime">When their consent was noted, as participants.csv has it.</param>
/// <param name="TimeSource">Where that time came from.</param>
/// <param name="Recordings">How many they have.</param>
/// <param name="Seconds">The length of those together.</param>
/// <param name="UsableShare">Of their seconds outside calibrations, those whose signal was not too poor.</param>
/// <param name="LatestUsableShare">The same, of their newest recording.</param>
/// <param name="Asked">The questions that they were asked.</param>
/// <param name="Answered">Those that they answered.</param>
/// <param name="Profile">Their own, or else the shared one that they trained. Null with neither.</param>
/// <param name="Trust">The verdict on that profile.</param>
/// <param name="SpeltLike">Another participant whose name BIDS would spell the same.</param>
internal sealed record ListedParticipant(
    string Name,
    string? ConsentTime,
    TimeSource TimeSource,
    int Recordings,
    long Seconds,
    double? UsableShare,
    double? LatestUsableShare,
    int Asked,
    int Answered,
    string? Profile,
    Trust Trust,
    string? SpeltLike
);

/// <summary>What became of a participant's data on this device. Copies elsewhere are not reached.</summary>
/// <param name="Name">The participant.</param>
/// <param name="Recordings">How many were deleted.</param>
/// <param name="KeptProfiles">Profiles that may hold their EEG, but were kept as others may share them.</param>
/// <param name="WasWearer">They were the wearer, so recording has stopped and the wearer is a guest.</param>
internal sealed record WithdrawalReport(
    string Name,
    int Recordings,
    IReadOnlyList<string> KeptProfiles,
    bool WasWearer
);
