namespace EdgeEmo.Testing;

/// <summary>liblo's <c>oscdump</c>, which prints each message that it understands.</summary>
public sealed class OscDump : IDisposable
{
    private readonly PortBlock _ports = new();
    private readonly ChildProcess _process;

    private OscDump(string program) => _process = new ChildProcess(program, ["-L", $"{Port}"]);

    public int Port => _ports.Port;

    /// <summary>Such as <c>/edgeemo/t i 3</c>.</summary>
    public IReadOnlyList<string> Messages =>
        [.. _process.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ', 2)[^1])];

    public static async Task<OscDump> StartAsync()
    {
        var dump = new OscDump(Prerequisite.Program("oscdump"));
        await Wait.UntilAsync(dump.HearsPing, () => $"oscdump to listen: {dump._process.Log}");
        return dump;
    }

    public Task WaitForAsync(string message) => _process.WaitForLogAsync(message);

    public void Dispose()
    {
        _process.Dispose();
        _ports.Dispose();
    }

    private bool HearsPing()
    {
        _ports.Send("/ping\0\0\0,\0\0\0"u8.ToArray());
        return _process.Log.Contains("/ping", StringComparison.Ordinal);
    }
}
