using EdgeEmo.Core;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>Picks the wearer among the stored profiles, once each time that the headset goes on.</summary>
internal sealed class WearerRecogniser(
    Sitting sitting,
    EegHistory history,
    ProfileStore store,
    WearerService wearers,
    EngineControl engine,
    StateFeed states,
    HealthTracker health,
    ILogger<WearerRecogniser> log
) : StateConsumer(Part, states, health)
{
    private const string Part = "recognising";
    private const int LeastUsableSeconds = 25;

    private readonly HealthTracker _health = health;
    private Task _guessing = Task.CompletedTask;
    private bool _isDone;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await _guessing;
    }

    protected override void OnState(in LiveState live)
    {
        if (sitting.WornSeconds < WearerGuess.Seconds)
        {
            _isDone = false;
            return;
        }

        // Whoever began a calibration has said who they are.
        _isDone |= engine.IsCalibrating || wearers.WasChosenLately;
        if (_isDone || !_guessing.IsCompleted)
        {
            return;
        }

        var newestT = history.NewestT;
        var (clip, usableSeconds) = history.Cut(Math.Max(0, newestT - WearerGuess.Seconds), newestT);
        if (usableSeconds >= LeastUsableSeconds)
        {
            _isDone = true;
            _guessing = Task.Run(() => GuessAsync(clip));
        }
    }

    private async Task GuessAsync(EegClip clip)
    {
        try
        {
            var candidateCount = 0;
            var name = WearerGuess.Among(Candidates(onFound: () => candidateCount++), clip);

            // On a new device there is nobody to know, and the first wearer must be able to calibrate.
            if (candidateCount > 0)
            {
                log.LogInformation("The signal is like that of {Who}.", name is null ? "nobody known" : $"'{name}'");
                await wearers.RecogniseAsync(name);
            }

            _health.Clear(Part);
        }
        catch (Exception failure)
        {
            _health.Report(Part, $"The wearer could not be recognised, and stays as it was. {failure.Message}");
            _health.LogIfBug(failure);
        }
    }

    /// <summary>Read one at a time, so that many profiles take no more memory than one.</summary>
    private IEnumerable<KeyValuePair<string, EmotionModel>> Candidates(Action onFound)
    {
        foreach (var name in store.Names())
        {
            if (TryLoad(name) is { JudgesMatch: true } model)
            {
                onFound();
                yield return new(name, model);
            }
        }
    }

    private EmotionModel? TryLoad(string name)
    {
        try
        {
            return store.LoadSummary(name)?.Model;
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            log.LogWarning("Profile '{Name}' is left out of the guess. {Cause}", name, unreadable.Message);
            return null;
        }
    }
}
