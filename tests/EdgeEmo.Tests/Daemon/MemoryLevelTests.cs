using EdgeEmo.Daemon.Hosting;

namespace EdgeEmo.Tests.Daemon;

public sealed class MemoryLevelTests
{
    private const long Mib = 1024 * 1024;

    private readonly MemoryLevel _level = new(leastBytes: 20 * Mib);

    [Fact]
    public void ASteadyDaemonIsLeftAlone() => Assert.Empty(GivenBackAt(21, 22, 23, 22, 23, 23));

    [Fact]
    public void MemoryIsGivenBackOnceAfterEachBurst() =>
        Assert.Equal([35, 30], GivenBackAt(21, 35, 21, 22, 30, 21, 22));

    [Fact]
    public void ABurstRightAfterAnotherDoesNotBecomeTheUsualLevel() =>
        Assert.Equal([35, 34], GivenBackAt(21, 35, 34, 21, 22));

    [Fact]
    public void ALastingNeedIsSoonAccepted() => Assert.Equal([28, 28, 28], GivenBackAt(20, 28, 28, 28, 28, 28, 28));

    [Fact]
    public void WorkIsNotInterrupted()
    {
        Assert.False(_level.ShouldGiveBack(90 * Mib, coreShare: 1));
        Assert.False(_level.ShouldGiveBack(90 * Mib, coreShare: 0.5));
        Assert.Equal([40], GivenBackAt(40, 21));
    }

    private List<int> GivenBackAt(params int[] residentMib) =>
        [.. residentMib.Where(mib => _level.ShouldGiveBack(mib * Mib, coreShare: 0.01))];
}
