namespace EdgeEmo.Testing;

/// <summary>Lets a test wait for a condition without polling: whoever changes its subject says so.</summary>
public sealed class Changes
{
    private TaskCompletionSource _next = NewSignal();

    public void Announce() => Interlocked.Exchange(ref _next, NewSignal()).SetResult();

    /// <param name="describe">What was waited for, should it never come.</param>
    public async Task WaitUntilAsync(Func<bool> isMet, Func<string> describe)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        while (!deadline.IsCancellationRequested)
        {
            // Taken before the check, so that a change just after the check is not missed.
            var next = Volatile.Read(ref _next).Task;
            if (isMet())
            {
                return;
            }

            await next.WaitAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        throw new TimeoutException($"Gave up waiting for {describe()}");
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
