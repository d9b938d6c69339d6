using System.IO.Hashing;
using System.Text;

namespace EdgeEmo.Storage.Recordings;

/// <summary>
/// A subject's name in an EDF+ header, which holds only ASCII. Other letters are written as in a URL, so that two
/// people never get one code.
/// </summary>
internal static class PatientCode
{
    /// <summary>What EDF+ writes for a patient who is not known.</summary>
    private const string Unknown = "X";

    private const string SubjectNamedX = "%58";

    /// <summary>The field has 80 characters, and three more subfields.</summary>
    private const int MaxLength = 74;

    public static string Of(string? subject)
    {
        if (string.IsNullOrEmpty(subject))
        {
            return Unknown;
        }

        var code = subject == Unknown ? SubjectNamedX : Uri.EscapeDataString(subject);
        if (code.Length <= MaxLength)
        {
            return code;
        }

        // A name that does not fit cannot be read back, but it still differs from every other.
        return $"long-name-{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(subject)):x16}";
    }

    /// <param name="patientField">The header's whole field.</param>
    /// <param name="knownSubjects">Names that may have been too long for it.</param>
    public static string? SubjectIn(string? patientField, IEnumerable<string> knownSubjects)
    {
        var code = patientField?.Split(' ')[0];
        if (code is null or Unknown or "")
        {
            return null;
        }

        return knownSubjects.FirstOrDefault(subject => Of(subject) == code) ?? Uri.UnescapeDataString(code);
    }
}
