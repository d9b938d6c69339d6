using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>Ends a request with a status and a plain sentence.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static RefusalException NotFound() =>
        new(StatusCodes.Status404NotFound, "There is nothing at this address.");
}
