namespace EdgeEmo.Core.Sources;

/// <summary>A recording, read once from start to end in constant memory.</summary>
public interface IRecording : IDisposable
{
    /// <summary>The file's layout, such as <c>edf+</c> or <c>emotivpro</c>.</summary>
    string Layout { get; }

    /// <summary>The electrodes alone. The montage is empty for a file that has none.</summary>
    StreamFormat Format { get; }

    /// <summary>Those met so far: complete once <see cref="Read"/> has reached the end.</summary>
    IReadOnlyList<Marker> Markers { get; }

    /// <summary>What was assumed or repaired: complete once <see cref="Read"/> has reached the end.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Fills the buffer, shape (samples, channels), with consecutive samples. No samples means the end.
    /// </summary>
    RecordingBlock Read(Span<float> microvolts);
}

/// <summary>What one call of <see cref="IRecording.Read"/> gave.</summary>
/// <param name="Samples">How many samples were read.</param>
/// <param name="LostBefore">How many samples are missing between the last block and this one.</param>
public readonly record struct RecordingBlock(int Samples, long LostBefore = 0);

/// <summary>An annotation. Its time counts from the first sample, gaps included.</summary>
/// <param name="AtSeconds">When it begins.</param>
/// <param name="Text">What the file says, such as a label.</param>
/// <param name="DurationSeconds">Null for a moment.</param>
public sealed record Marker(double AtSeconds, string Text, double? DurationSeconds = null);
