using System.Net;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>A refusal's sentence: plain for a script, and as a page for a browser, which would show it tiny.</summary>
internal static class RefusalPage
{
    public static Task WriteAsync(HttpContext context, int status, string sentence)
    {
        var isBrowser = context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        context.Response.StatusCode = status;
        context.Response.ContentType = isBrowser ? "text/html; charset=utf-8" : "text/plain; charset=utf-8";
        context.Response.ContentLength = null;
        return context.Response.WriteAsync(isBrowser ? Html(sentence) : sentence + "\n");
    }

    // The style sheets are behind the gate too.
    private static string Html(string sentence) =>
        $"""
            <!doctype html>
            <html lang="en">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark">
            <title>EdgeEmo</title>
            <main><h1>EdgeEmo</h1><p>{WebUtility.HtmlEncode(sentence)}</p></main>
            </html>
            """;
}
