namespace EdgeEmo.Daemon.Contract;

/// <summary>A picture, a piece of music or a video that the user has stored for a calibration.</summary>
/// <param name="Label">The emotion that it is meant to bring about.</param>
/// <param name="Kind">One of image, audio and video.</param>
/// <param name="Url">Relative to the page.</param>
internal sealed record MediaFile(string Label, string Kind, string Url);
