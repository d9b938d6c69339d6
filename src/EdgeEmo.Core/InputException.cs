namespace EdgeEmo.Core;

/// <summary>
/// Something the user gave cannot be used. The message says what failed, what was found and what to do.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
