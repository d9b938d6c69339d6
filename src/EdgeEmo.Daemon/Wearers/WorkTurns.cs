namespace EdgeEmo.Daemon.Wearers;

/// <summary>Runs heavy work off the caller's thread, one piece at a time and in the order asked.</summary>
internal sealed class WorkTurns : IDisposable
{
    private const long ReturnMemoryAfterBytes = 2 * 1024 * 1024;

    private readonly SemaphoreSlim _turn = new(1);

    public bool IsBusy => _turn.CurrentCount == 0;

    public async Task<T> RunAsync<T>(Func<T> work)
    {
        await _turn.WaitAsync();
        var allocatedBefore = GC.GetTotalAllocatedBytes();
        try
        {
            return await Task.Run(work);
        }
        finally
        {
            // Work on a profile leaves dead copies of its trials.
            if (GC.GetTotalAllocatedBytes() - allocatedBefore > ReturnMemoryAfterBytes)
            {
                Garbage.GiveBack();
            }

            _turn.Release();
        }
    }

    /// <summary>Completes once all the work that was asked for before it has.</summary>
    public async Task FinishAsync()
    {
        await _turn.WaitAsync();
        _turn.Release();
    }

    public void Dispose() => _turn.Dispose();
}
