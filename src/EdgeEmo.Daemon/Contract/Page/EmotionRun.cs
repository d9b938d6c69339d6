namespace EdgeEmo.Daemon.Contract;

/// <summary>A stretch of the last hour in which the emotion stayed the same.</summary>
/// <param name="Emotion">Null where there was none.</param>
/// <param name="Color">The colour at the stretch's middle, as #rrggbb.</param>
/// <param name="Seconds">Its length.</param>
internal sealed record EmotionRun(string? Emotion, string? Color, int Seconds);
