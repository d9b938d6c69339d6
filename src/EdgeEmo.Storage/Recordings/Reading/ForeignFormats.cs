using System.Text;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading;

/// <summary>Names the formats of EEG that cannot be read, so that nobody tries them as tables.</summary>
internal static partial class ForeignFormats
{
    public const string TransposeAdvice =
        "Transpose it, so that each row is a sample and each column an electrode, or export it as EDF.";

    private const int HeadBytes = 64 * 1024;
    private const string ThroughMne = "Export it as EDF, for example with MNE-Python or EEGLAB.";

    public static void Refuse(string path, Stream stream)
    {
        var head = Encoding.Latin1.GetString(InputFile.Head(stream, HeadBytes));
        if (Describe(path, head) is { } description)
        {
            throw new InputException($"{path} {description}");
        }
    }

    private static string? Describe(string path, string head)
    {
        static string Unread(string kind, string advice) => $"is {kind}, which EdgeEmo does not read. {advice}";

        bool StartsWith(string signature) => head.StartsWith(signature, StringComparison.Ordinal);

        return head switch
        {
            _ when BrainVisionTitle().IsMatch(head)
                    || IsDataOf(path, ".eeg", ".vhdr")
                    || IsDataOf(path, ".dat", ".vhdr") => Unread("part of a BrainVision recording", ThroughMne),
            _ when StartsWith("MATLAB 5.0 MAT") || StartsWith("MATLAB 7.3 MAT") => Unread(
                "a MATLAB or EEGLAB file",
                "Export it as EDF, or as CSV with a column for each electrode."
            ),
            _ when StartsWith("GDF 1.") || StartsWith("GDF 2.") => Unread("a GDF recording", ThroughMne),
            _ when StartsWith("\0\0\0d\0\0\0\u001F") => Unread("a FIF recording of MNE", ThroughMne),
            _ when StartsWith("\u0089HDF") || StartsWith("\u0093NUMPY") => Unread(
                "an HDF5 or NumPy file",
                "Save it as CSV with a column for each electrode."
            ),
            _ when HasExtension(path, ".fdt") => Unread("the samples of an EEGLAB data set", ThroughMne),
            _ when HasExtension(path, ".hea") || IsDataOf(path, ".dat", ".hea") => Unread(
                "part of a WFDB record of PhysioNet",
                "Convert it to EDF with mit2edf."
            ),
            _ when JsonStart().IsMatch(head) => Unread("JSON", "Save it as CSV with a column for each electrode."),
            _ when HexadecimalRows().IsMatch(head) => Unread(
                "an OpenBCI SD-card file in hexadecimal counts",
                "Convert it to microvolts with the OpenBCI GUI."
            ),
            { Length: HeadBytes } when EndlessRow().IsMatch(head) =>
                $"starts with a row of thousands of numbers, as when the electrodes are in rows. {TransposeAdvice}",
            _ => null,
        };
    }

    // Its samples have no header of their own, so only the file beside them tells.
    private static bool IsDataOf(string path, string extension, string headerExtension) =>
        HasExtension(path, extension) && File.Exists(Path.ChangeExtension(path, headerExtension));

    private static bool HasExtension(string path, string extension) =>
        Path.GetExtension(path).Equals(extension, StringComparison.OrdinalIgnoreCase);

    // Two objects, or one over several lines. A single line of JSON may be the title above a table.
    [GeneratedRegex("""^.{0,3}(\[\s*\{|\{[ \t]*[\r\n]+\s*"|\{["'][^\r\n]*([\r\n]+\{["']|\s*\z))""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^.{0,3}Brain ?Vision [^\r\n]{0,40}(Header|Marker) File")]
    private static partial Regex BrainVisionTitle();

    // A counter of two digits and at least eight values of six, with a letter that no decimal number has.
    [GeneratedRegex(@"^(?=[0-9A-F,]{0,130}[A-DF])[0-9A-F]{2}(,[0-9A-F]{6}){8}", RegexOptions.Multiline)]
    private static partial Regex HexadecimalRows();

    [GeneratedRegex(@"^[^\r\n]{0,80}(?>[-+0-9.eE,;\t ]*)\z")]
    private static partial Regex EndlessRow();
}
