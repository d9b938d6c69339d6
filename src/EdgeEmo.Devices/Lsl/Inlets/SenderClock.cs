using System.Net;
using System.Net.Sockets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Inlets;

/// <summary>
/// Turns a stream's stamps into this machine's time, by LSL's time correction. It works on the reader's own thread, and
/// allocates nothing once it is made.
/// </summary>
internal sealed class SenderClock : IDisposable
{
    // Some senders stamp with the time of day, or count from their own start. Such stamps lie beyond these.
    private const double OldestSeconds = 10;
    private const double FurthestAheadSeconds = 1;

    private const double ProbeIntervalSeconds = 2;
    private const double UnansweredIntervalSeconds = 60;
    private const int KeptProbes = 8;

    /// <summary>The reader waits this long for an answer, and a slower one would be too rough to use.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.1);

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private readonly TimeProvider _clock;
    private readonly (double RoundTripSeconds, double CorrectionSeconds)[] _probes = new (double, double)[KeptProbes];
    private int _answers;
    private int _wave;
    private double _nextProbeSeconds = double.NegativeInfinity;
    private double _correctionSeconds = double.NaN;

    public SenderClock(FoundStream stream, TimeProvider clock)
    {
        _clock = clock;
        _socket.Blocking = false;
        try
        {
            _socket.Connect(new IPEndPoint(stream.Address, stream.Info.ServicePort));
        }
        catch (SocketException)
        {
            // The samples may come all the same, and are then timed by their arrival.
            _nextProbeSeconds = double.PositiveInfinity;
        }
    }

    /// <summary>Null while the sender has not told its time, and for a stamp that cannot be of that clock.</summary>
    public double? SecondsOf(double stamp)
    {
        var seconds = stamp + _correctionSeconds;
        return _clock.Seconds() - seconds is < OldestSeconds and > -FurthestAheadSeconds ? seconds : null;
    }

    public void ProbeIfDue()
    {
        var sentSeconds = _clock.Seconds();
        if (sentSeconds < _nextProbeSeconds)
        {
            return;
        }

        _wave++;
        var isHopeless = _answers == 0 && _wave > KeptProbes;
        _nextProbeSeconds = sentSeconds + (isHopeless ? UnansweredIntervalSeconds : ProbeIntervalSeconds);
        Span<byte> packet = stackalloc byte[LslDatagrams.MaxTimeBytes];
        var length = LslDatagrams.WriteProbe(new TimeProbe(_wave, sentSeconds), packet);
        _socket.Send(packet[..length], SocketFlags.None, out _);

        // Late answers to earlier probes may come first. Their number is bounded, so that a flood holds nothing up.
        for (var packets = 0; packets < KeptProbes && _socket.Poll(Patience, SelectMode.SelectRead); packets++)
        {
            length = _socket.Receive(packet, SocketFlags.None, out var error);
            if (error != SocketError.Success)
            {
                return;
            }

            if (LslDatagrams.ReadTime(packet[..length], _wave) is var (received, answered))
            {
                var outward = received - sentSeconds;
                var back = _clock.Seconds() - answered;
                Keep(outward + back, (back - outward) / 2);
                return;
            }
        }
    }

    public void Dispose() => _socket.Dispose();

    /// <summary>The quickest of the last probes counts, since it has the least room to be wrong.</summary>
    private void Keep(double roundTripSeconds, double correctionSeconds)
    {
        _probes[_answers % KeptProbes] = (roundTripSeconds, correctionSeconds);
        _answers++;
        var quickest = _probes[0];
        foreach (var probe in _probes.AsSpan(0, Math.Min(_answers, KeptProbes)))
        {
            quickest = probe.RoundTripSeconds < quickest.RoundTripSeconds ? probe : quickest;
        }

        _correctionSeconds = quickest.CorrectionSeconds;
    }
}
