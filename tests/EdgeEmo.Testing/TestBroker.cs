using System.Net;
using MQTTnet.Server;

namespace EdgeEmo.Testing;

/// <summary>
/// The embedded broker's library, run by the test. It needs nothing installed, and serves a test that must
/// speak or listen before the daemon starts.
/// </summary>
public sealed class TestBroker : IBroker, IDisposable
{
    private readonly MqttServer _server;

    private TestBroker()
    {
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(Port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithMaxPendingMessagesPerClient(int.MaxValue)
            .Build();
        _server = new MqttServerFactory().CreateMqttServer(options);
    }

    public int Port { get; } = Loopback.FreePort();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public static async Task<TestBroker> StartNewAsync()
    {
        var broker = new TestBroker();
        await broker._server.StartAsync();
        return broker;
    }

    public Task StopAsync() => _server.StopAsync();

    public void Dispose() => _server.Dispose();
}
