using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>Keeps a source's status, whose totals outlast any one headset or dongle, and tells the sink.</summary>
internal sealed class StatusReporter(IEegSink sink)
{
    private HeadsetStatus _status;
    private ContactGrades _contact;
    private long _samplesWhenPublished;

    public long ReceivedSamples { get; set; }

    public long LostSamples { get; set; }

    public long RepeatedReports { get; set; }

    public long SamplesSincePublished => ReceivedSamples - _samplesWhenPublished;

    public void Streaming(string model, bool isExperimental, StreamFormat format) =>
        Change(
            new HeadsetStatus
            {
                Connection = Connection.Streaming,
                Model = model,
                IsExperimental = isExperimental,
                Format = format,
            }
        );

    /// <summary>The same fault is told once.</summary>
    public void Fault(Connection connection, string message)
    {
        if (connection != _status.Connection || message != _status.Message)
        {
            Change(new HeadsetStatus { Connection = connection, Message = message });
        }
    }

    // An EPOC X sends a 0 now and then, which is no reading.
    public void SetBattery(int raw, int? percent) =>
        _status = _status with { BatteryRaw = raw, BatteryPercent = percent ?? _status.BatteryPercent };

    public void SetContact(int channel, ContactGrade grade) => _contact[channel] = grade;

    public void Publish()
    {
        _samplesWhenPublished = ReceivedSamples;
        sink.Status(
            _status with
            {
                Contact = _contact,
                ReceivedSamples = ReceivedSamples,
                LostSamples = LostSamples,
                RepeatedReports = RepeatedReports,
            }
        );
    }

    private void Change(HeadsetStatus status)
    {
        _status = status;
        _contact = default;
        Publish();
    }
}
