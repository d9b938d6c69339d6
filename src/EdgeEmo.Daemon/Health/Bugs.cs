using System.Net.Sockets;
using EdgeEmo.Core;
using MQTTnet.Exceptions;

namespace EdgeEmo.Daemon.Health;

/// <summary>An exception whose message tells the user all there is to know.</summary>
internal interface IExplainedFailure;

/// <summary>Tells a fault in the program, which needs its stack trace, from one in the world around it.</summary>
internal static class Bugs
{
    public static bool IsBug(Exception failure) =>
        failure switch
        {
            AggregateException several => several.InnerExceptions.Any(IsBug),
            InputException or IExplainedFailure => false,
            IOException or UnauthorizedAccessException or SocketException or MqttCommunicationException => false,
            TimeoutException or OperationCanceledException => false,
            _ => true,
        };

    /// <summary>What a bug report needs: the version, and the type and stack of each exception.</summary>
    public static string Trace(Exception failure) => $"This is a bug in EdgeEmo {Product.Version}:\n{failure}";
}
