namespace EdgeEmo.Daemon.Recording;

/// <summary>Less is free than the settings demand. No write has failed, so the open file is still whole.</summary>
internal sealed class DiskFullException(string message) : IOException(message);
