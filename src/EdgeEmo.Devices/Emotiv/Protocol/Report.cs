using System.Runtime.CompilerServices;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>The bytes of one input report, encrypted or not.</summary>
[InlineArray(Length)]
internal struct Report
{
    public const int Length = 32;

    private byte _first;

    /// <summary>
    /// Some libraries put a report id in front. Only the length tells: one ciphertext in 256 starts with zero too.
    /// </summary>
    public static bool TryFrom(ReadOnlySpan<byte> bytes, out Report report)
    {
        report = default;
        var hasReportId = bytes.Length == Length + 1 && bytes[0] == 0;
        if (bytes.Length != Length && !hasReportId)
        {
            return false;
        }

        bytes[^Length..].CopyTo(report);
        return true;
    }
}

/// <param name="Bytes">The report.</param>
/// <param name="ArrivalSeconds">When it was read, on any steady clock; always 0 for a capture.</param>
internal readonly record struct TimedReport(Report Bytes, double ArrivalSeconds);
