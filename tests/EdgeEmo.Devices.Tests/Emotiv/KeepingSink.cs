using EdgeEmo.Core.Sources;

namespace EdgeEmo.Devices.Tests.Emotiv;

/// <summary>Keeps all that a source delivers.</summary>
internal sealed class KeepingSink : IEegSink
{
    public List<StreamFormat> Formats { get; } = [];

    public List<float[]> Samples { get; } = [];

    public List<(int BeforeSample, long Lost)> Gaps { get; } = [];

    public List<(int Channel, int Quality)> Contacts { get; } = [];

    public List<short[]> Motions { get; } = [];

    public List<HeadsetStatus> Statuses { get; } = [];

    public Action? AfterSample { get; set; }

    public HeadsetStatus Last => Statuses[^1];

    /// <summary>Each change of connection, in order.</summary>
    public IEnumerable<Connection> Connections =>
        Statuses
            .Where((status, i) => i == 0 || status.Connection != Statuses[i - 1].Connection)
            .Select(status => status.Connection);

    public void Begin(StreamFormat format) => Formats.Add(format);

    public void Sample(ReadOnlySpan<float> microvolts)
    {
        Assert.Equal(Formats[^1].Montage.Count, microvolts.Length);
        Samples.Add(microvolts.ToArray());
        AfterSample?.Invoke();
    }

    public void Gap(long lostSamples) => Gaps.Add((Samples.Count, lostSamples));

    public void Contact(int channel, int rawQuality) => Contacts.Add((channel, rawQuality));

    public void Motion(ReadOnlySpan<short> readings) => Motions.Add(readings.ToArray());

    public void Status(in HeadsetStatus status) => Statuses.Add(status);
}
