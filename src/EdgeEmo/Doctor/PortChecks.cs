using System.Net;
using System.Net.Sockets;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Doctor;

/// <summary>Whether the daemon could listen where it is told to.</summary>
internal static class PortChecks
{
    /// <summary>Null when the address is free.</summary>
    public static SocketException? WhyNot(IPEndPoint address)
    {
        try
        {
            PageListener.Open(address).Dispose();
            return null;
        }
        catch (SocketException failure)
        {
            return failure;
        }
    }

    /// <summary>Null when there is nothing to mend.</summary>
    /// <param name="isDaemonOnline">Null when the broker could not say.</param>
    public static CheckResult? CheckPage(WebSettings? page, bool? isDaemonOnline)
    {
        // A daemon that runs holds the port itself, or says in its health why not.
        if (page is null || isDaemonOnline == true || WhyNot(page.Listen) is not { } failure)
        {
            return null;
        }

        const string Remedy = "Choose another address with web.listen, or stop the program that holds it.";
        var detail = $"The page cannot listen on {page.Listen}: {failure.Message}.";
        if (isDaemonOnline is null && failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return CheckResult.Warning("page", $"{detail} That is no fault if the daemon itself holds it.", Remedy);
        }

        return page.Listen.Equals(WebSettings.DefaultListen)
            ? CheckResult.Warning("page", $"{detail} The daemon will take a free port, and log it.", Remedy)
            : CheckResult.Fault("page", detail, Remedy);
    }
}
