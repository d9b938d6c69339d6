using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings;

internal static class RecordingBuffer
{
    private const int Samples = 1024;

    /// <summary>Room for reading a recording in blocks of a few seconds.</summary>
    public static float[] For(IRecording recording) => new float[Samples * recording.Format.Montage.Count];
}
