using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using EdgeEmo.Core;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>A stream's description as it travels.</summary>
internal static class LslInfoXml
{
    public const int MaxBytes = 512 * 1024;

    private const int MaxDepth = 32;
    private const int MaxUidLength = 128;
    private const double MaxRateHz = 1e9;
    private const double Version = 1.1;

    public static LslInfo Read(ReadOnlySpan<byte> xml)
    {
        var root = Load(xml);
        var count = (int)NumberOf(root, "channel_count", 1, LslInfo.MaxChannels);
        var rateHz = NumberOf(root, "nominal_srate", 0, MaxRateHz);
        var uid = TextOf(root, "uid");
        if (uid.Length is 0 or > MaxUidLength || uid.Any(letter => letter <= ' '))
        {
            throw new InputException($"Its description has the uid {Names.Quote(uid)}, which cannot be asked for.");
        }

        var channels = root.Elements("desc").Elements("channels").Elements("channel").Take(count);
        return new LslInfo(TextOf(root, "name"), TextOf(root, "type"), count, FormatOf(root), rateHz)
        {
            SourceId = TextOf(root, "source_id"),
            Uid = uid,
            SessionId = TextOf(root, "session_id"),
            Hostname = TextOf(root, "hostname"),
            CreatedAtSeconds = NumberOf(root, "created_at", double.MinValue, double.MaxValue),
            DataPort = (int)NumberOf(root, "v4data_port", 0, ushort.MaxValue),
            ServicePort = (int)NumberOf(root, "v4service_port", 0, ushort.MaxValue),
            Manufacturer = TextOf(root.Element("desc"), "manufacturer"),
            Channels = [.. channels.Select(ChannelOf)],
        };
    }

    /// <param name="isFull">False leaves out the channels, as an answer to a query does.</param>
    public static byte[] Write(LslInfo info, bool isFull)
    {
        var settings = new XmlWriterSettings
        {
            OmitXmlDeclaration = true,
            Indent = true,
            IndentChars = "\t",
            NewLineChars = "\n",
        };
        var text = new StringBuilder("<?xml version=\"1.0\"?>\n");
        using (var writer = XmlWriter.Create(text, settings))
        {
            ToElement(info, isFull).WriteTo(writer);
        }

        return Encoding.UTF8.GetBytes(text.Append('\n').ToString());
    }

    public static XElement ToElement(LslInfo info, bool isFull) =>
        new(
            "info",
            new XElement("name", info.Name),
            new XElement("type", info.Type),
            new XElement("channel_count", info.ChannelCount),
            new XElement("channel_format", info.Format.Word()),
            new XElement("source_id", info.SourceId),
            new XElement("nominal_srate", SixteenDigits(info.RateHz)),
            new XElement("version", SixteenDigits(Version)),
            new XElement("created_at", SixteenDigits(info.CreatedAtSeconds)),
            new XElement("uid", info.Uid),
            new XElement("session_id", info.SessionId),
            new XElement("hostname", info.Hostname),
            new XElement("v4address", ""),
            new XElement("v4data_port", info.DataPort),
            new XElement("v4service_port", info.ServicePort),
            new XElement("v6address", ""),
            new XElement("v6data_port", 0),
            new XElement("v6service_port", 0),
            new XElement("desc", isFull ? DetailsOf(info) : [])
        );

    private static XElement?[] DetailsOf(LslInfo info)
    {
        static XElement? Optional(string name, string text) => text.Length > 0 ? new XElement(name, text) : null;
        var channels = info.Channels.Select(channel => new XElement(
            "channel",
            Optional("label", channel.Label),
            Optional("unit", channel.Unit),
            Optional("type", channel.Type)
        ));
        return
        [
            Optional("manufacturer", info.Manufacturer),
            info.Channels.Count > 0 ? new XElement("channels", channels) : null,
        ];
    }

    /// <summary>As liblsl writes numbers, since queries may compare them as text.</summary>
    private static string SixteenDigits(double number)
    {
        var wholeDigits = Math.Truncate(Math.Abs(number)).ToString("F0").Length;
        return number.ToString($"F{Math.Max(0, 16 - wholeDigits)}");
    }

    private static XElement Load(ReadOnlySpan<byte> xml)
    {
        if (xml.Length > MaxBytes)
        {
            throw new InputException($"Its description is longer than {MaxBytes} bytes.");
        }

        // Senders on Windows may write their own code page. That spoils a letter, and must not spoil the stream.
        var text = Encoding.UTF8.GetString(xml).TrimStart('\uFEFF');
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
        try
        {
            using var survey = XmlReader.Create(new StringReader(text), settings);
            while (survey.Read())
            {
                if (survey.Depth > MaxDepth)
                {
                    throw new InputException($"Its description nests deeper than {MaxDepth} levels.");
                }
            }

            using var reader = XmlReader.Create(new StringReader(text), settings);
            return XElement.Load(reader);
        }
        catch (Exception fault) when (fault is XmlException or ArgumentException)
        {
            throw new InputException($"Its description is not plain XML: {Names.Quote(fault.Message)}.", fault);
        }
    }

    private static ChannelDescription ChannelOf(XElement channel) =>
        new(TextOf(channel, "label"), TextOf(channel, "unit"), TextOf(channel, "type"));

    private static string TextOf(XElement? parent, string name) => parent?.Element(name)?.Value.Trim() ?? "";

    private static double NumberOf(XElement root, string name, double min, double max)
    {
        var text = TextOf(root, name);

        // Some senders write numbers in their own locale.
        var isNumber = double.TryParse(text.Replace(',', '.'), NumberStyles.Float, null, out var number);
        return isNumber && number >= min && number <= max
            ? number
            : throw new InputException($"Its {name} is {Names.Quote(text)}, and must be from {min} to {max}.");
    }

    private static LslFormat FormatOf(XElement root)
    {
        var word = TextOf(root, "channel_format");
        return Enum.GetValues<LslFormat>().Where(format => format.Word() == word).ToList() is [var known]
            ? known
            : throw new InputException($"Its channel_format is {Names.Quote(word)}, which LSL does not have.");
    }
}
