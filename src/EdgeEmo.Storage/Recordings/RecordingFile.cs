using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Reading;
using EdgeEmo.Storage.Recordings.Reading.Edf;
using EdgeEmo.Storage.Recordings.Reading.Tables;
using EdgeEmo.Storage.Recordings.Reading.Xdf;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings;

public static class RecordingFile
{
    /// <summary>Opens EDF, BDF, XDF or text. The layout is recognised by content, never by the file's name.</summary>
    public static IRecording Open(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        if (options.RateHz is not (null or (>= 1 and <= Limits.RateHz)))
        {
            throw new InputException(
                $"--rate is {options.RateHz}: give the samples a second, from 1 to {Limits.RateHz}."
            );
        }

        var stream = InputFile.Open(path);
        try
        {
            if (EdfHeader.IsAtStartOf(stream))
            {
                return new EdfRecording(path, stream, options);
            }

            if (XdfRecording.IsAtStartOf(stream))
            {
                return new XdfRecording(path, stream, options);
            }

            ForeignFormats.Refuse(path, stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        stream.Dispose();
        return new TableRecording(path, options);
    }
}
