using EdgeEmo.Daemon.Health;

namespace EdgeEmo.Cli;

/// <summary>A command could not do its job, though neither its input nor the program is at fault.</summary>
internal sealed class CommandFailedException(string message) : Exception(message), IExplainedFailure;
