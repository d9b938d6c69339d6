namespace EdgeEmo.Testing;

/// <summary>A broker outside the daemon, on a loopback port.</summary>
public interface IBroker
{
    int Port { get; }

    string Url { get; }
}
