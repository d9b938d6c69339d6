namespace EdgeEmo.Testing;

/// <summary>A real broker on a loopback port of its own, for tests whose subject is the broker.</summary>
public sealed class Mosquitto : IBroker, IDisposable
{
    private readonly string _program = Prerequisite.Program("mosquitto");
    private readonly TempFolder _folder = new();
    private ChildProcess? _process;

    /// <summary>Not started yet.</summary>
    /// <param name="settings">Lines for mosquitto.conf, after the listener.</param>
    public Mosquitto(string settings = "allow_anonymous true") =>
        _folder.Write(
            "mosquitto.conf",
            $"user {Environment.UserName}\nlistener {Port} 127.0.0.1\nset_tcp_nodelay true\n{settings}\n"
        );

    public int Port { get; } = Loopback.FreePort();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public ChildProcess Process => _process ?? throw new InvalidOperationException("The broker is not running.");

    public static async Task<Mosquitto> StartNewAsync(string settings = "allow_anonymous true")
    {
        var broker = new Mosquitto(settings);
        await broker.StartAsync();
        return broker;
    }

    public Task StartAsync()
    {
        _process = new ChildProcess(_program, ["-c", _folder.File("mosquitto.conf")]);
        return _process.WaitForLogAsync(" running");
    }

    public void Stop()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Stop();
        _folder.Dispose();
    }
}
