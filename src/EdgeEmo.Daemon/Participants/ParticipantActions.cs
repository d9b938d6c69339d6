using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Participants;

/// <summary>The <c>participants</c> action. Its requests take turns, so that two phones cannot add one name.</summary>
internal sealed class ParticipantActions(
    ParticipantList list,
    Consents consents,
    Withdrawal withdrawal,
    WearerService wearers
) : IActionProvider, IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);

    public IEnumerable<ActionHandler> Handlers => [ActionHandler.For(Actions.Participants, RunAsync)];

    public void Dispose() => _turn.Dispose();

    /// <summary>A name that is given to a second person would merge their data with the first one's.</summary>
    private static void RefuseIfTaken(string name, IReadOnlyList<ListedParticipant> listed)
    {
        if (listed.Any(other => other.Name == name && (other.ConsentTime is not null || other.Recordings > 0)))
        {
            throw new InputException(
                $"{Names.Quote(name)} is a participant already. Switch to them, or give a new person another name."
            );
        }

        if (listed.FirstOrDefault(other => BidsSpelling.Confuses(name, other.Name)) is { } alike)
        {
            throw new InputException(
                $"{Names.Quote(name)} is too like {Names.Quote(alike.Name)}: an export in BIDS keeps only plain "
                    + $"letters and digits, and ignores their case. Switch to {Names.Quote(alike.Name)} if it is the "
                    + "same person, or else choose another name."
            );
        }
    }

    private async Task<ParticipantsReply> RunAsync(ParticipantsRequest request)
    {
        await _turn.WaitAsync();
        try
        {
            var withdrawn = request.Withdraw is { } leaving ? await withdrawal.RunAsync(leaving) : null;
            if (request.Add is { } added)
            {
                await AddAsync(added);
            }
            else if (request.Consent is { } consenting)
            {
                await NoteConsentAsync(consenting);
            }

            return await Task.Run(list.Read) with
            {
                Withdrawn = withdrawn,
            };
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task AddAsync(string name)
    {
        ProfileStore.CheckName(name);
        RefuseIfTaken(name, (await Task.Run(list.Read)).Participants);
        await consents.NoteAsync(name);
        await wearers.ChooseAsync(name);
    }

    private async Task NoteConsentAsync(string name)
    {
        var listed = (await Task.Run(list.Read)).Participants;
        var participant = listed.FirstOrDefault(other => other.Name == name)
            ?? throw ParticipantList.Unknown(name, listed.Select(other => other.Name));
        if (participant.ConsentTime is { } time)
        {
            throw new InputException($"The consent of {Names.Quote(name)} was noted already, at {time}.");
        }

        await consents.NoteAsync(name);
    }
}
