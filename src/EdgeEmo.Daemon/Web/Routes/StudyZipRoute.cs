using EdgeEmo.Core;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Storage.Archives;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings.Bids;
using EdgeEmo.Storage.Studies;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Net.Http.Headers;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/study.zip</c> downloads the study, or one subject's part of it, raw or as BIDS.</summary>
internal sealed class StudyZipRoute(
    StudyFolder study,
    CommandSettings commands,
    WallClock clock,
    ILogger<StudyZipRoute> log
) : IRoute
{
    /// <summary>Each takes a thread, and keeps a core and the card busy.</summary>
    public const int MaxDownloads = 3;

    private int _downloads;

    public string Name => "study.zip";

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        RecordingsRoute.CheckAllowed(commands);
        if (path.Length != 0)
        {
            throw RefusalException.NotFound();
        }

        var wanted = StudyZipQuery.Read(context.Request.Query);
        try
        {
            if (Interlocked.Increment(ref _downloads) > MaxDownloads)
            {
                throw new RefusalException(
                    StatusCodes.Status429TooManyRequests,
                    $"{MaxDownloads} downloads are under way. Try again when one has ended."
                );
            }

            // The card and the browser both make it wait, which a thread of the pool must not do.
            await Task.Factory.StartNew(
                () => Send(context, wanted),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            Interlocked.Decrement(ref _downloads);
        }

        if (context.RequestAborted.IsCancellationRequested)
        {
            log.LogInformation("A download of the study was broken off. Nothing was changed.");
        }

        Garbage.GiveBack();
    }

    private static string DispositionOf(string? subject, BidsOptions? bids)
    {
        // A name that was typed into the trial table may hold anything.
        var who = subject is null ? "" : $"-{string.Concat(subject.Select(letter => IsSafe(letter) ? letter : '_'))}";
        var name = Uri.EscapeDataString($"study{who}-{(bids is null ? "raw" : "bids")}.zip");

        // curl reads only the first form, which must still differ from one person to the next.
        return $"attachment; filename=\"{name}\"; filename*=UTF-8''{name}";
    }

    private static bool IsSafe(char letter) => letter == '-' || char.IsAsciiLetterOrDigit(letter) || letter > '\u00a0';

    private void Send(HttpContext context, StudyZipQuery wanted)
    {
        var response = context.Response;
        try
        {
            var archive = new StudyArchive(study, wanted.Subject, wanted.Bids);
            response.ContentType = "application/zip";
            response.Headers.ContentDisposition = DispositionOf(archive.Subject, wanted.Bids);
            archive.WriteTo(new ResponseStream(context), clock.Now);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The browser has gone.
        }
        catch (Exception failure) when (failure is InputException || Disk.IsFailure(failure))
        {
            if (!response.HasStarted)
            {
                response.Headers.Remove(HeaderNames.ContentDisposition);
                var status =
                    failure is InputException
                        ? StatusCodes.Status404NotFound
                        : StatusCodes.Status500InternalServerError;
                throw new RefusalException(status, failure.Message);
            }

            // With no last chunk, the browser says that the download failed.
            log.LogWarning("A download of the study failed: {Cause}", failure.Message);
            context.Abort();
        }
    }
}
