using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// Cuts off a recording's unfinished end and makes its header tell the truth. A sound recording is only read.
/// </summary>
internal static class RecordingRepair
{
    /// <summary>
    /// More than any batch of writes.
    /// Damage further from the end was no power cut, and what follows it must not be cut off.
    /// </summary>
    private const int MaxUnfinishedBytes = 16 * 1024 * 1024;

    /// <summary>Returns what was done or could not be done, or null.</summary>
    public static string? Run(IFileSystem files, string stem)
    {
        var path = stem + StudyFolder.EegExtension;
        try
        {
            var outcome = files.SizeOf(path) is null ? null : RepairEeg(files, path);
            RepairStates(files, stem + StudyFolder.StatesExtension);
            return outcome;
        }
        catch (Exception failure) when (Disk.IsFailure(failure) || failure is InvalidDataException)
        {
            return $"The recording {path} was left as it is and may not open: {failure.Message}";
        }
    }

    private static string? RepairEeg(IFileSystem files, string path)
    {
        EdfShape? shape;
        long records;
        using (var file = files.OpenRead(path))
        {
            shape = IsBlank(file) ? null : EdfShape.Read(file);
            records = shape is null ? 0 : CountFinishedRecords(file, shape);
            if (records > 0 && records == shape!.StatedRecords && file.Length == shape.BytesWith(records))
            {
                return null;
            }
        }

        if (records == 0)
        {
            // No reader opens an EDF file without a record, so it must not stop a script that opens them all.
            files.Move(path, $"{path}.empty");
            return $"The recording {path} was cut off before its first whole second, and now ends in .empty.";
        }

        using var repaired = files.OpenWrite(path);
        repaired.SetLength(shape!.BytesWith(records));
        EdfWriter.WriteRecordCount(repaired, records);
        files.Sync(repaired);
        return $"The recording {path} was not closed properly. "
            + $"It is repaired, and holds {records * shape.RecordSeconds:0} s.";
    }

    // A file's length can reach the card before its content does, which leaves zeros.
    private static bool IsBlank(Stream file)
    {
        var isBlank = file.Length <= MaxUnfinishedBytes && file.ReadByte() == 0;
        file.Position = 0;
        return isBlank;
    }

    private static long CountFinishedRecords(Stream file, EdfShape shape)
    {
        var record = new byte[shape.RecordBytes];
        ReadOnlySpan<byte> Read(long number)
        {
            file.Position = shape.BytesWith(number - 1);
            file.ReadExactly(record);
            return record;
        }

        var records = shape.WholeRecords;
        while (
            records > 0
            && file.Length - shape.BytesWith(records) <= MaxUnfinishedBytes
            && !IsAnnotationList(Read(records)[^shape.AnnotationBytes..])
        )
        {
            records--;
        }

        // It takes two sound records to prove that the header gives their size correctly.
        var isDoubtful =
            records < Math.Min(2, shape.WholeRecords) && Read(shape.WholeRecords).ContainsAnyExcept((byte)0);
        if (isDoubtful || file.Length - shape.BytesWith(records) > MaxUnfinishedBytes)
        {
            throw new InvalidDataException("its records do not match its header");
        }

        return records;
    }

    // A record's annotations start with its time, such as "+12", and end with the separator 0x14 and then only zeros.
    private static bool IsAnnotationList(ReadOnlySpan<byte> room) =>
        room.TrimEnd((byte)0) is [(byte)'+', >= (byte)'0' and <= (byte)'9', .., 0x14] list
        && list.IndexOf("\0\0"u8) < 0;

    private static void RepairStates(IFileSystem files, string path)
    {
        var length = files.SizeOf(path) ?? 0;
        if (length == 0)
        {
            return;
        }

        var end = length;
        using (var file = new BufferedStream(files.OpenRead(path)))
        {
            for (; end > 0 && length - end < MaxUnfinishedBytes; end--)
            {
                file.Position = end - 1;
                if (file.ReadByte() == '\n')
                {
                    break;
                }
            }
        }

        if (end < length && length - end < MaxUnfinishedBytes)
        {
            using var repaired = files.OpenWrite(path);
            repaired.SetLength(end);
            files.Sync(repaired);
        }
    }
}
