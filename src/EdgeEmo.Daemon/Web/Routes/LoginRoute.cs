using System.Text;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/login</c>: the passphrase, as the whole body, gets the cookie that the link would have given.</summary>
internal sealed class LoginRoute(WebSettings settings, Gate gate, GuessLimit guesses) : IRoute
{
    public string Name => "login";

    public IReadOnlyList<string> Methods => [HttpMethods.Post];

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        var passphrase = settings.Passphrase ?? throw RefusalException.NotFound();
        using var body = new MemoryStream();
        await context.Request.BodyReader.CopyToAsync(body, context.RequestAborted);
        if (!guesses.TryTake(out var wait))
        {
            var seconds = (int)Math.Ceiling(wait.TotalSeconds);
            context.Response.Headers.RetryAfter = $"{seconds}";
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests,
                $"Too many wrong passphrases were tried. Try again in {seconds} s."
            );
        }

        // On a thread of its own, because the hash is slow and the lights' timers share the pool.
        var isRight = await Task.Factory.StartNew(
            () => passphrase.Matches(Encoding.UTF8.GetString(body.ToArray())),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (!isRight)
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "That is not the passphrase.");
        }

        guesses.GiveBack();
        gate.SignIn(context);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
