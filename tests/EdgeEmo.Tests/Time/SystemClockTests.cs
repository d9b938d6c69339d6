using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Time;
using Microsoft.Extensions.Time.Testing;

namespace EdgeEmo.Tests.Time;

/// <summary>How the service finds out about the clock, in a sandbox that forbids asking the kernel.</summary>
public sealed class SystemClockTests : IDisposable
{
    private readonly TempFolder _root = new();
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2026, 12, 21, 12, 0, 0, TimeSpan.Zero));

    private Machine Sandbox => new(_root.Path) { IsClockSynchronised = () => null };

    public void Dispose() => _root.Dispose();

    [Fact]
    public void TimesyncdCountsOnlyWhileItsMarkIsFresh()
    {
        var system = new SystemClock(_clock, Sandbox with { Ask = (_, _) => "yes" });
        var mark = Path.Combine(Directory.CreateDirectory(_root.File("run/systemd/timesync")).FullName, "synchronized");
        Assert.False(system.IsSynchronised());

        File.WriteAllText(mark, "");
        File.SetLastWriteTimeUtc(mark, _clock.GetUtcNow().UtcDateTime);
        _clock.Advance(TimeSpan.FromMinutes(35));
        Assert.True(system.IsSynchronised());

        _clock.Advance(TimeSpan.FromHours(1));
        Assert.False(system.IsSynchronised());
    }

    [Fact]
    public void WithoutTimesyncdTimedatectlIsAskedSeldomAndNoAnswerMeansNo()
    {
        var answers = new Queue<string?>([null, "no", "yes"]);
        var system = new SystemClock(_clock, Sandbox with { Ask = (_, _) => answers.Dequeue() });
        var seen = new List<bool>();
        for (var half = 0; half < 6; half++)
        {
            seen.Add(system.IsSynchronised());
            _clock.Advance(TimeSpan.FromMinutes(5));
        }

        Assert.Equal([false, false, false, false, true, true], seen);
    }

    [Fact]
    public void OnlyAProgramThatSucceedsGivesAnAnswer()
    {
        Assert.Equal("yes", new Machine().Ask("echo", ["yes"]));
        Assert.Null(new Machine().Ask("sh", ["-c", "echo yes; exit 1"]));
        Assert.Null(new Machine().Ask(_root.File("absent"), []));
    }
}
