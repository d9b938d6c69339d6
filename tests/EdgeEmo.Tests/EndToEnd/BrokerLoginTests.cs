using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class BrokerLoginTests : IDisposable
{
    private const string Password = "corrèct horse";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("5", "p5")]
    [InlineData("3.1.1", "p2")]
    public async Task AnOutsideBrokerWorksWithPasswordAndTls(string protocol, string mosquittosNameForIt)
    {
        var tlsPort = Loopback.FreePort();
        using var broker = await StartWithLoginAsync(TlsListener(tlsPort));
        using var probe = await MqttProbe.ConnectAsync(broker.Port, options =>
            options.WithCredentials("desk", Password).WithClientId("probe")
        );
        _folder.Write("secret", Password + "\r\n");
        var config = $"""
            [mqtt]
            broker = "mqtts://127.0.0.1:{tlsPort}"
            protocol = "{protocol}"
            username = "desk"
            password_file = "secret"
            ca_file = "server.crt"
            """;
        using var daemon = TestDaemon.Launch(_folder, config, ["--source", "sim", "--speed", "10", "--device", "desk"]);
        await probe.WaitForAsync("edgeemo/desk/state");
        await probe.PublishAsync("edgeemo/desk/request/pause", "{}");
        var reply = await probe.WaitForAsync("edgeemo/desk/response/pause");
        Assert.Equal("""{"status":"ok","data":{"paused":true}}""", reply.Text);
        await broker.Process.WaitForLogAsync("as edgeemo-desk-");
        Assert.Matches($@"as edgeemo-desk-\w+ \({mosquittosNameForIt},", broker.Process.Log);
        Assert.DoesNotContain("horse", daemon.Log);
    }

    [Fact]
    public async Task ABrokerWithAnUntrustedCertificateIsNotUsed()
    {
        var tlsPort = Loopback.FreePort();
        using var broker = await Mosquitto.StartNewAsync($"allow_anonymous true\n{TlsListener(tlsPort)}");
        using var daemon = TestDaemon.Launch(
            _folder,
            "",
            ["--source", "sim", "--mqtt", $"mqtts://127.0.0.1:{tlsPort}"]
        );
        await daemon.WaitForLogAsync("mqtt.ca_file");
        Assert.DoesNotContain("New client connected", broker.Process.Log);
        Assert.Equal(0, await daemon.StopAsync());
    }

    [Fact]
    public async Task AWrongPasswordIsNamedOnceAndTriedAgain()
    {
        using var broker = await StartWithLoginAsync("");
        await using var daemon = new HostedDaemon();
        await daemon.LaunchAsync($"mqtt.broker = 'mqtt://desk:wrong-horse@127.0.0.1:{broker.Port}'");
        await daemon.RetryBrokerAsync();
        await daemon.RetryBrokerAsync();
        await daemon.WaitForRetryPauseAsync();
        await broker.Process.LogBook.WaitForAsync("not authorised", times: 3);
        Assert.Equal(1, daemon.Log.Count("refused the login"));
        Assert.DoesNotContain("horse", daemon.Log.Text);
    }

    [Fact]
    public async Task TheEmbeddedBrokerTakesItsPasswordFromASystemdCredential()
    {
        var port = Loopback.FreePort();
        _folder.Write("mqtt-password", Password);
        var environment = new Dictionary<string, string> { ["CREDENTIALS_DIRECTORY"] = _folder.Path };
        using var daemon = TestDaemon.Launch(
            _folder,
            "",
            ["--source", "sim", "--mqtt-listen", $"127.0.0.1:{port}", "--device", "desk"],
            environment
        );
        await daemon.WaitForLogAsync("embedded broker");
        await Assert.ThrowsAsync<UnauthorizedAccessException>(() => MqttProbe.ConnectAsync(port));
        await Assert.ThrowsAsync<UnauthorizedAccessException>(() =>
            MqttProbe.ConnectAsync(port, options => options.WithCredentials("edgeemo", "wrong"))
        );
        using var probe = await MqttProbe.ConnectAsync(port, options => options.WithCredentials("edgeemo", Password));
        await probe.WaitForAsync("edgeemo/desk/state");
        Assert.Equal(0, await daemon.StopAsync());
    }

    [Fact]
    public async Task TheEmbeddedBrokerOutlivesTheDaemonsFarewell()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.StopAsync();
        Assert.Equal("offline", daemon.Probe.Last(DaemonRig.Prefix + "availability")!.Text);
    }

    [Theory]
    [InlineData("mqttv311")]
    [InlineData("mqttv5")]
    public async Task MosquittosOwnClientsWorkWithTheEmbeddedBroker(string version)
    {
        var subscribe = Prerequisite.Program("mosquitto_sub");
        var publish = Prerequisite.Program("mosquitto_pub");
        var port = Loopback.FreePort();
        string[] broker = ["-h", "127.0.0.1", "-p", $"{port}", "-V", version];
        string[] flags = ["--source", "sim", "--speed", "10", "--mqtt-listen", $"127.0.0.1:{port}", "--device", "desk"];
        using var daemon = TestDaemon.Launch(_folder, "", flags);
        await daemon.WaitForLogAsync("embedded broker");
        using var subscriber = new ChildProcess(subscribe, [.. broker, "-t", "edgeemo/+/state"]);
        await subscriber.WaitForLogAsync("\"source\":\"sim\"");
        var sent = await ProcessResult.RunAsync(publish, [.. broker, "-t", "edgeemo/desk/request/pause", "-m", "{}"]);
        sent.Succeeded();
        await subscriber.WaitForLogAsync("\"reason\":\"paused\"");
    }

    [Fact]
    public async Task AnEmbeddedBrokerWhosePortIsTakenSaysWhatToDo()
    {
        using var squatter = new TcpListener(IPAddress.Loopback, 0);
        squatter.Start();
        using var daemon = TestDaemon.Launch(
            _folder,
            "",
            ["--source", "sim", "--mqtt-listen", $"{squatter.LocalEndpoint}"]
        );
        Assert.Equal(1, await daemon.WaitForExitAsync());
        await daemon.WaitForLogAsync($"--mqtt mqtt://{squatter.LocalEndpoint}");
    }

    public void Dispose() => _folder.Dispose();

    private async Task<Mosquitto> StartWithLoginAsync(string moreSettings)
    {
        var logins = _folder.File("logins");
        var made = await ProcessResult.RunAsync(
            Prerequisite.Program("mosquitto_passwd"),
            "-b",
            "-c",
            logins,
            "desk",
            Password
        );
        made.Succeeded();
        return await Mosquitto.StartNewAsync($"password_file {logins}\n{moreSettings}");
    }

    private string TlsListener(int port)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        var certificateFile = _folder.Write("server.crt", certificate.ExportCertificatePem());
        var keyFile = _folder.Write("server.key", key.ExportPkcs8PrivateKeyPem());
        return $"listener {port} 127.0.0.1\ncertfile {certificateFile}\nkeyfile {keyFile}";
    }
}
