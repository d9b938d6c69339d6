using EdgeEmo.Core;
using EdgeEmo.Devices.Osc;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>A packet of OSC, whose samples are picked as Mind Monitor's are.</summary>
internal sealed class OscPacketTarget : IFuzzTarget, IOscListener
{
    private int _messages;

    public IEnumerable<byte[]> Seeds()
    {
        byte[] sample = [.. "/muse/eeg\0\0\0,ffff\0\0\0DHAADHBBDHCCDHDD"u8];
        yield return sample;
        yield return [.. "#bundle\0"u8, .. new byte[11], (byte)sample.Length, .. sample];
        yield return [.. "/Marker/1\0\0\0,sbhTN\0\0ab\0\0\0\0\0\u0002xy\0\012345678"u8];
    }

    public void Parse(byte[] input)
    {
        _messages = 0;
        if (!OscPacket.TryRead(input, this))
        {
            Finding.Unless(_messages == 0, "Part of a malformed packet was delivered.");
            throw new InputException("The packet is dropped.");
        }
    }

    public void OnMessage(ReadOnlySpan<byte> address, ReadOnlySpan<double> numbers)
    {
        _messages++;
        var microvolts = MindMonitor.ChannelsOf(names: null).Pick(numbers).ToArray();
        Finding.Unless(!microvolts.Any(float.IsInfinity), "An infinite value.");
    }
}
