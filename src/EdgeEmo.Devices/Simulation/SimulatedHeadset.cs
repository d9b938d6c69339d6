using System.Runtime.CompilerServices;
using EdgeEmo.Devices.Emotiv.Protocol;

// deploy/guest plays these reports through a virtual USB dongle.
[assembly: InternalsVisibleTo("SimulatedReports")]

namespace EdgeEmo.Devices.Simulation;

/// <summary>
/// An EPOC on a simulated head, as its dongle shows it: encrypted reports, of which the radio loses a few.
/// </summary>
internal sealed class SimulatedHeadset
{
    public const string Serial = "SN00000000SIM128";
    private const int BatteryReading = 245;
    private const int GoodContact = 450;
    private const int GyroAtRest = 0x68;

    private readonly HeadsetModel _model = HeadsetModel.Epoc;
    private readonly ReportCipher _cipher = new(ReportKey.FromSerial(Serial).First());
    private readonly NoiseSource _noise;
    private readonly SimulatedHead _head;
    private readonly float[] _microvolts;
    private int _counter = -1;
    private int _samplesUntilDropoutEnds;
    private int _dropoutSamples;

    public SimulatedHeadset(int seed)
    {
        _noise = new NoiseSource((ulong)seed);
        _head = new SimulatedHead(_model.Montage, _noise);
        _microvolts = new float[_model.Montage.Count];
        PlanDropout();
    }

    /// <summary>Moves on by one sample. False when its report is lost.</summary>
    public bool TryNext(Feeling mood, out Report report)
    {
        _head.Next(mood, _microvolts);
        _counter = (_counter + 1) % (PackedLayout.BatteryCounter + 1);
        var frame = default(Report);
        frame[0] = (byte)(_counter == PackedLayout.BatteryCounter ? BatteryReading : _counter);
        frame[PackedLayout.GyroXByte] = GyroAtRest;
        frame[PackedLayout.GyroYByte] = GyroAtRest;
        WriteField(ref frame, PackedLayout.QualityBit, GoodContact);
        for (var channel = 0; channel < _microvolts.Length; channel++)
        {
            var count = (int)Math.Round(_microvolts[channel] * PackedLayout.CountsPerMicrovolt);
            WriteField(ref frame, PackedLayout.StartBit(_model.Slots[channel]), count);
        }

        report = _cipher.Encrypt(frame);
        _samplesUntilDropoutEnds--;
        if (_samplesUntilDropoutEnds == 0)
        {
            PlanDropout();
        }

        return _samplesUntilDropoutEnds > _dropoutSamples;
    }

    private static void WriteField(ref Report frame, int startBit, int value)
    {
        var (first, skipped) = Math.DivRem(startBit, 8);
        var threeBytes =
            Math.Clamp(value, 0, (1 << PackedLayout.FieldBits) - 1) << (24 - PackedLayout.FieldBits - skipped);
        frame[first] |= (byte)(threeBytes >> 16);
        frame[first + 1] |= (byte)(threeBytes >> 8);
        frame[first + 2] |= (byte)threeBytes;
    }

    private void PlanDropout()
    {
        _samplesUntilDropoutEnds = (int)(SimulatedHead.RateHz * _noise.Between(15, 45));
        _dropoutSamples = (int)_noise.Between(1, 7);
    }
}
