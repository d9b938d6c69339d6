using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Health;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeEmo.Daemon.Sources;

/// <summary>
/// One kind of source, with its settings read. To add one, derive from this and put a line in
/// <see cref="SourceCatalog"/>.
/// </summary>
internal abstract class SourceKind
{
    /// <summary>The source in words, for the user.</summary>
    public abstract string Description { get; }

    /// <summary>
    /// Opens nothing yet, but refuses a source that cannot work with an <see cref="InputException"/>.
    /// </summary>
    public abstract IEegSource Create(TimeProvider clock, ILogger log);

    /// <summary>The daemon's way, for a source that has drops of its own to count.</summary>
    public virtual IEegSource Create(TimeProvider clock, ILogger log, HealthTracker health) => Create(clock, log);

    /// <summary>What <c>doctor</c> says of this source. Unless it has checks of its own, it is only created.</summary>
    public virtual IEnumerable<CheckResult> Examine(SourceExamination examination)
    {
        try
        {
            Create(examination.Clock, NullLogger.Instance);
            return [CheckResult.Ok("source", $"The EEG comes from {Description}, so the dongle was not checked.")];
        }
        catch (InputException failure)
        {
            return [CheckResult.Fault("source", failure.Message, "Correct that, or set source.from to \"dongle\".")];
        }
    }
}

/// <summary>What <c>doctor</c> gives a source to check itself with.</summary>
/// <param name="Capture">Where the user wants the source's raw input saved, if anywhere.</param>
internal sealed record SourceExamination(Machine Machine, TimeProvider Clock, TextWriter? Capture);
