using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Daemon.Web.Wifi;

namespace EdgeEmo.Hotspot;

/// <summary>Runs the keeper, and answers the daemon on a <see cref="HotspotSocket"/>, trusting nothing.</summary>
internal sealed class HotspotServer(HotspotKeeper keeper, TimeProvider clock)
{
    /// <summary>Lets the answer reach the phone before the hotspot goes.</summary>
    public static readonly TimeSpan BeforeJoining = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Channel<bool> _asked = Channel.CreateBounded<bool>(capacity: 1);

    /// <summary>Listens by the time it returns its task, which ends only by throwing.</summary>
    public async Task RunAsync(HotspotSocket address, CancellationToken stop)
    {
        using var listening = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        File.Delete(address.Path);
        listening.Bind(new UnixDomainSocketEndPoint(address.Path));
        listening.Listen(backlog: 16);
        await await Task.WhenAny(ServeAsync(listening, stop), KeepAsync(stop));
    }

    private async Task KeepAsync(CancellationToken stop)
    {
        var asked = _asked.Reader.ReadAsync(stop).AsTask();
        while (true)
        {
            var pause = await keeper.StepAsync(stop);
            await await Task.WhenAny(asked, Task.Delay(pause, clock, stop));
            if (asked.IsCompleted)
            {
                asked = _asked.Reader.ReadAsync(stop).AsTask();
                await Task.Delay(BeforeJoining, clock, stop);
            }
        }
    }

    private async Task ServeAsync(Socket listening, CancellationToken stop)
    {
        while (true)
        {
            await using var daemon = new NetworkStream(await listening.AcceptAsync(stop), ownsSocket: true);
            using var deadline = new CancellationTokenSource(Patience, clock);
            try
            {
                await HotspotSocket.SendAllAsync(daemon, await AnswerAsync(daemon, deadline.Token), deadline.Token);
            }
            catch (Exception gone) when (gone is IOException or SocketException or OperationCanceledException)
            {
                // The page asks again.
            }
        }
    }

    private async Task<byte[]> AnswerAsync(NetworkStream daemon, CancellationToken deadline)
    {
        try
        {
            var request = await HotspotSocket.ReceiveAllAsync(daemon, deadline);
            if (request.Length > 0)
            {
                var fields = RequestFields.Parse(request, ["name", "password"]);
                var password =
                    fields.Has("password") && !fields.IsText("password")
                        ? throw new InputException("'password' must be text.")
                        : fields.Text("password");
                keeper.Ask(fields.Text("name") ?? "", password);
                _asked.Writer.TryWrite(true);
            }

            return Wire.Bytes(keeper.Status);
        }
        catch (InputException refusal)
        {
            return Encoding.UTF8.GetBytes(refusal.Message);
        }
    }
}
