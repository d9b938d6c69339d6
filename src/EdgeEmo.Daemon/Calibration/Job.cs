namespace EdgeEmo.Daemon.Calibration;

/// <summary>One calibration, re-centring or retraining of the <see cref="Calibrator"/>, whose lock guards it.</summary>
internal sealed record Job(string Profile)
{
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public CancellationToken Stop => Stopping.Token;

    /// <summary>It still needs the wearer. False once it only trains.</summary>
    public bool TakesEeg { get; set; }

    /// <summary>Somebody else wears the headset now, or the profile is being deleted.</summary>
    public bool HasLostWearer { get; set; }

    /// <summary>It was cancelled on purpose, so even trials that are complete are not kept.</summary>
    public bool IsUnwanted { get; private set; }

    private CancellationTokenSource Stopping { get; } = new();

    /// <summary>Stops it, and completes once its outcome is out.</summary>
    public async Task EndAsync()
    {
        await Stopping.CancelAsync();
        await _ended.Task;
    }

    public Task DiscardAsync()
    {
        IsUnwanted = true;
        return EndAsync();
    }

    public void NoteEnded() => _ended.SetResult();
}
