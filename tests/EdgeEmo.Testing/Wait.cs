using System.Diagnostics;

namespace EdgeEmo.Testing;

public static class Wait
{
    /// <summary>Far longer than anything should take, so that a loaded machine fails no test.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(90);

    /// <summary>Polls, so it is for what announces no change. Otherwise see <see cref="Changes"/>.</summary>
    public static async Task UntilAsync(Func<bool> isMet, Func<string> describe)
    {
        var start = Stopwatch.GetTimestamp();
        while (!isMet())
        {
            if (Stopwatch.GetElapsedTime(start) > Deadline)
            {
                throw new TimeoutException($"Gave up waiting for {describe()}");
            }

            await Task.Delay(20);
        }
    }

    public static Task UntilAsync(Func<bool> isMet, string what) => UntilAsync(isMet, () => what);
}
