using System.Globalization;
using System.Xml;

namespace EdgeEmo.Storage.Recordings.Reading.Xdf;

/// <summary>What a stream's header says, and the offsets of its clock.</summary>
internal sealed class XdfStream
{
    public const int MostHeaderBytes = 4 * 1024 * 1024;

    private const int MostChannels = 4096;

    private readonly List<(string? Label, string? Unit)> _channels = [];

    public string Name { get; private set; } = "";

    public string Type { get; private set; } = "";

    public string Format { get; private set; } = "";

    public int ChannelCount { get; private set; }

    /// <summary>0 for a stream of irregular samples.</summary>
    public double RateHz { get; private set; }

    public bool HasSamples { get; set; }

    public XdfClock Clock { get; } = new();

    public bool IsText => Format == "string";

    /// <summary>0 for text, and for a format that is unknown.</summary>
    public int ValueBytes =>
        Format switch
        {
            "int8" => 1,
            "int16" => 2,
            "int32" or "float32" => 4,
            "int64" or "double64" => 8,
            _ => 0,
        };

    /// <summary>Channels without a label are numbered, so that <c>--channels</c> can name them.</summary>
    public string[] Labels =>
        [.. Enumerable.Range(0, ChannelCount).Select(i => _channels.ElementAtOrDefault(i).Label ?? $"Ch{i + 1}")];

    /// <summary>Null for a header that describes no stream that could be read.</summary>
    public static XdfStream? Parse(byte[] xml)
    {
        var stream = new XdfStream();
        try
        {
            stream.ReadElements(xml);
        }
        catch (XmlException)
        {
            return null;
        }

        var hasShape = stream.ChannelCount is >= 1 and <= MostChannels && stream.RateHz >= 0;
        return hasShape && (stream.IsText || stream.ValueBytes > 0) ? stream : null;
    }

    public string? UnitOf(int channel) => _channels.ElementAtOrDefault(channel).Unit;

    private void ReadElements(byte[] xml)
    {
        const int DeepestWanted = 5;
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
        using var reader = XmlReader.Create(new MemoryStream(xml), settings);
        var path = new string[DeepestWanted];
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element && reader.Depth < DeepestWanted)
            {
                path[reader.Depth] = reader.Name;
                if (path.AsSpan(0, reader.Depth + 1) is [_, "desc", "channels", "channel"])
                {
                    _channels.Add(default);
                }
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && reader.Depth <= DeepestWanted)
            {
                Take(path.AsSpan(0, reader.Depth), reader.Value.Trim());
            }
        }
    }

    private void Take(ReadOnlySpan<string> path, string text)
    {
        switch (path)
        {
            case [_, "name"]:
                Name = text;
                break;
            case [_, "type"]:
                Type = text;
                break;
            case [_, "channel_format"]:
                Format = text.ToLowerInvariant();
                break;
            case [_, "channel_count"]:
                ChannelCount = int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : 0;
                break;
            case [_, "nominal_srate"]:
                // Some senders write it in their own culture.
                var digits = text.Replace(',', '.');
                RateHz = double.TryParse(digits, CultureInfo.InvariantCulture, out var rateHz) ? rateHz : -1;
                break;
            case [_, "desc", "channels", "channel", "label"]:
                _channels[^1] = _channels[^1] with { Label = text };
                break;
            case [_, "desc", "channels", "channel", "unit"]:
                _channels[^1] = _channels[^1] with { Unit = text };
                break;
            default:
                break;
        }
    }
}
