using System.Text;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Reading;
using EdgeEmo.Storage.Recordings.Reading.Edf;
using EdgeEmo.Storage.Recordings.Writing;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Archives;

/// <summary>
/// Copies one of our own EDF+ files with its right time. The daemon may still be writing it, or a power cut may have
/// left its count behind, so the copy has the whole records that were there when its header was read.
/// </summary>
/// <param name="only">With a subject, the engine's notes stay only where they are of that subject's profile.</param>
internal sealed class EdfCopy(Stream source, EdfHeader header, RecordingTime time, string? only)
{
    private const byte TextEnd = 0x14;

    private static readonly byte[] NoteStart = [TextEnd, .. Encoding.ASCII.GetBytes(EdfAnnotations.NotePrefix)];

    private readonly HashSet<string> _ownModels = [];
    private readonly HashSet<string> _otherModels = [];

    /// <summary>After <see cref="WriteTo"/>: some notes were of a profile that is not the subject's.</summary>
    public bool LacksNotes { get; private set; }

    /// <summary>The header of a file that EdgeEmo wrote; null for any other.</summary>
    public static EdfHeader? OwnHeader(string path, Stream file)
    {
        if (!EdfHeader.IsAtStartOf(file))
        {
            return null;
        }

        var header = new EdfHeader(path, file, new RecordingNotes());
        return header.Recording.Split(' ').Contains(EdfLayout.Equipment) ? header : null;
    }

    /// <summary>After <see cref="WriteTo"/>: whether the model of this id may go with the copy.</summary>
    public bool MayHoldModel(string id) => only is null || (_ownModels.Contains(id) && !_otherModels.Contains(id));

    public void WriteTo(Stream target)
    {
        source.Position = 0;
        target.Write(ReadHeader());
        var annotations = only is null ? [] : header.Signals.Where(signal => signal.IsAnnotations).ToArray();
        var record = new byte[header.RecordBytes];
        for (var i = 0L; i < header.Records; i++)
        {
            source.ReadExactly(record);
            foreach (var signal in annotations)
            {
                RemoveOthersNotes(record.AsSpan(signal.Offset, signal.Samples * signal.BytesPerSample));
            }

            target.Write(record);
        }
    }

    private byte[] ReadHeader()
    {
        var bytes = new byte[EdfFields.BlockBytes * (header.Signals.Count + 1)];
        source.ReadExactly(bytes);
        void Put(Range field, string text) => Encoding.ASCII.GetBytes(text, bytes.AsSpan(field.Start));

        Put(EdfFields.RecordCount, $"{header.Records, -8}");
        if (time.Source != TimeSource.Unknown)
        {
            Put(EdfFields.Recording, EdfLayout.DateFields(time.Start.UtcDateTime, time.SourceWord));
        }

        if (only is not null)
        {
            // The trial table may have taken it from the subject that it was recorded under.
            Put(EdfFields.Patient, EdfLayout.PatientField(only));
        }

        return bytes;
    }

    /// <summary>Each annotation ends with a zero, and zeros fill the room behind the last.</summary>
    private void RemoveOthersNotes(Span<byte> room)
    {
        for (var start = 0; start < room.Length && room[start] != 0; )
        {
            var rest = room[start..];
            var length = rest.IndexOf((byte)0) is >= 0 and var end ? end + 1 : rest.Length;
            var noteAt = rest[..length].IndexOf(NoteStart);
            if (noteAt < 0 || IsOwnNote(rest[(noteAt + 1)..length].TrimEnd([TextEnd, (byte)0])))
            {
                start += length;
                continue;
            }

            rest[length..].CopyTo(rest);
            rest[^length..].Clear();
            LacksNotes = true;
        }
    }

    private bool IsOwnNote(ReadOnlySpan<byte> text)
    {
        if (ReplayNote.Parse(Encoding.UTF8.GetString(text)) is not { } note)
        {
            return false;
        }

        var isOwn = note.Profile == only || note is { Profile: null, ModelId: MethodCatalog.Threshold };
        (isOwn ? _ownModels : _otherModels).Add(note.ModelId);
        return isOwn;
    }
}
