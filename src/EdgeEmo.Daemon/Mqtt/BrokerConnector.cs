using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>Makes one connection, or says in plain words why it cannot.</summary>
internal sealed class BrokerConnector(MqttSettings settings, TimeProvider clock)
{
    /// <summary>How long the broker may take over any one answer.</summary>
    public static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(10);

    /// <summary>What an MQTT 3.1.1 broker answers to a version that it does not know.</summary>
    private const MqttClientConnectResultCode UnacceptableVersion311 = (MqttClientConnectResultCode)1;

    /// <summary>
    /// Far above any request, so that an oversized one still gets its error, but a bound on memory all the same.
    /// </summary>
    public const int MaxPacketBytes = 4 * 1024 * 1024;

    /// <summary>
    /// Always a new client: the library cannot reuse one whose link has died. Throws <see cref="BrokerException"/>.
    /// </summary>
    public async Task<IMqttClient> ConnectAsync(
        string clientId,
        Action<MqttClientOptionsBuilder>? customise,
        CancellationToken stop
    )
    {
        var attempt = await TryConnectAsync(clientId, settings.Protocol ?? MqttProtocolVersion.V500, customise, stop);
        if (attempt.IsVersionRefused && settings.Protocol is null)
        {
            attempt = await TryConnectAsync(clientId, MqttProtocolVersion.V311, customise, stop);
        }

        if (attempt.Client is not null)
        {
            return attempt.Client;
        }

        var remedy = attempt.IsVersionRefused
            ? "Set mqtt.protocol to a version that it speaks."
            : "Check mqtt.username and the password.";
        throw new BrokerException($"The broker at {settings.Address} refused the login ({attempt.Result}). {remedy}");
    }

    /// <summary>The library drops its own timeout when given a token, so every call needs a deadline of ours.</summary>
    public async Task<T> WithinDeadlineAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken stop)
    {
        using var deadline = new CancellationTokenSource(AnswerTimeout, clock);
        using var stopping = stop.UnsafeRegister(source => ((CancellationTokenSource)source!).Cancel(), deadline);
        try
        {
            return await call(deadline.Token);
        }
        catch (Exception) when (deadline.IsCancellationRequested)
        {
            stop.ThrowIfCancellationRequested();
            throw new TimeoutException($"it did not answer within {AnswerTimeout.TotalSeconds} s.");
        }
    }

    public static string Describe(Exception failure)
    {
        foreach (var cause in CausesOf(failure))
        {
            if (IsRefusal(cause))
            {
                return "nothing is listening there. Check that it runs, and its address.";
            }

            if (cause is AuthenticationException or CryptographicException)
            {
                return $"TLS failed ({cause.Message.TrimEnd('.')}). "
                    + "Check mqtt.ca_file, the host name in the broker's certificate, and this machine's date.";
            }
        }

        return failure.GetBaseException().Message;
    }

    private static IEnumerable<Exception> CausesOf(Exception failure)
    {
        for (var cause = failure; cause is not null; cause = cause.InnerException)
        {
            yield return cause;
        }
    }

    private static bool IsRefusal(Exception cause) =>
        cause is SocketException { SocketErrorCode: SocketError.ConnectionRefused };

    private async Task<Attempt> TryConnectAsync(
        string clientId,
        MqttProtocolVersion protocol,
        Action<MqttClientOptionsBuilder>? customise,
        CancellationToken stop
    )
    {
        var client = TcpAdapterFactory.CreateClient();
        MqttClientConnectResult answer;
        try
        {
            var options = OptionsFor(clientId, protocol);
            customise?.Invoke(options);
            answer = await WithinDeadlineAsync(deadline => client.ConnectAsync(options.Build(), deadline), stop);
        }
        catch (Exception failure)
        {
            client.Dispose();
            stop.ThrowIfCancellationRequested();
            throw new BrokerException($"Cannot connect to the broker at {settings.Address}: {Describe(failure)}")
            {
                IsNothingListening = CausesOf(failure).Any(IsRefusal),
            };
        }

        // A refusal is a result, not an exception.
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            client.Dispose();
            return new Attempt(Client: null, answer.ResultCode);
        }

        return new Attempt(client, answer.ResultCode);
    }

    private MqttClientOptionsBuilder OptionsFor(string clientId, MqttProtocolVersion protocol)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host, settings.Port)
            .WithClientId(clientId)
            .WithProtocolVersion(protocol)
            .WithCleanSession();

        // The keep-alive lets a broker notice that we are gone.
        // The library polls for it, which is wasted on our own broker.
        options.WithKeepAlivePeriod(settings.IsEmbedded ? TimeSpan.Zero : KeepAlive);
        if (protocol == MqttProtocolVersion.V500)
        {
            options.WithMaximumPacketSize(MaxPacketBytes);
        }

        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, settings.Password);
        }

        return settings.UsesTls ? options.WithTlsOptions(ConfigureTls) : options;
    }

    private void ConfigureTls(MqttClientTlsOptionsBuilder tls)
    {
        // A device in the field can reach its broker, but no revocation list.
        tls.UseTls().WithTargetHost(settings.Host).WithRevocationMode(X509RevocationMode.NoCheck);
        if (settings.CaFile is not null)
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(settings.CaFile);
            tls.WithTrustChain(authorities);
        }

        if (settings.CertificateFile is not null)
        {
            var certificate = X509Certificate2.CreateFromPemFile(settings.CertificateFile, settings.KeyFile);
            tls.WithClientCertificates([certificate]);
        }
    }

    /// <param name="Client">Null when the broker refused.</param>
    private sealed record Attempt(IMqttClient? Client, MqttClientConnectResultCode Result)
    {
        public bool IsVersionRefused =>
            Result is MqttClientConnectResultCode.UnsupportedProtocolVersion or UnacceptableVersion311;
    }
}
