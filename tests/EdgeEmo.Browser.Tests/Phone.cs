using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace EdgeEmo.Browser.Tests;

/// <summary>One open page, with everything that went wrong in it.</summary>
internal sealed class Phone : IAsyncDisposable
{
    private int _screenshots;

    public Phone(IPage page, string url)
    {
        Page = page;
        page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        page.Console += (_, message) => Note(message.Type == "error", $"{message.Text} at {message.Location}");
        page.Request += (_, request) =>
            Note(new Uri(request.Url).Authority != new Uri(url).Authority, $"Loaded {request.Url}");
    }

    public IPage Page { get; }

    /// <summary>Console errors, uncaught exceptions and loads from elsewhere.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    public ILocator this[string selector] => Page.Locator(selector);

    public Task GoToAsync(string view) => this["nav"].GetByText(view).ClickAsync();

    public Task PressAsync(string button) =>
        Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    /// <summary>Does something, and waits until the daemon has begun to answer the page's request for a path.</summary>
    public Task UntilAnsweredAsync(string path, Func<Task> action) =>
        Page.RunAndWaitForResponseAsync(action, response => new Uri(response.Url).AbsolutePath == $"/{path}");

    /// <summary>Starts to note every text that an element shows, however briefly. The result reads them.</summary>
    public async Task<Func<Task<string[]>>> WatchAsync(string selector)
    {
        var texts = await this[selector]
            .EvaluateHandleAsync(
                """
                element => {
                  const texts = [];
                  const added = change => [...change.addedNodes].map(node => node.textContent);
                  const observer = new MutationObserver(changes => texts.push(...changes.flatMap(added)));
                  observer.observe(element, { childList: true });
                  return texts;
                }
                """
            );
        return () => texts.JsonValueAsync<string[]>();
    }

    /// <summary>Everything that the page has said aloud.</summary>
    public Task<string[]> SpokenAsync() => Page.EvaluateAsync<string[]>("spoken");

    /// <summary>
    /// Checks what is shown with axe-core, in both colour schemes, and that it fits the width.
    /// With a folder in <c>EDGEEMO_SCREENSHOTS</c>, it also saves a picture of each.
    /// </summary>
    public async Task AssertAccessibleAsync([CallerMemberName] string test = "")
    {
        var axe = Path.Combine(Prerequisite.RepositoryRoot, "node_modules/axe-core/axe.min.js");
        Prerequisite.Require(File.Exists(axe), "axe-core is not installed: run npm ci");
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.EvaluateAsync($"() => {{ {await File.ReadAllTextAsync(axe)} }}");
        }

        foreach (var scheme in (ColorScheme[])[ColorScheme.Dark, ColorScheme.Light])
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            if (Environment.GetEnvironmentVariable("EDGEEMO_SCREENSHOTS") is { } folder)
            {
                await Page.ScreenshotAsync(new() { Path = $"{folder}/{test}-{++_screenshots:00}-{scheme}.png" });
            }

            var violations = await Page.EvaluateAsync<string>(
                """
                async () => (await axe.run({ resultTypes: ['violations'], preload: false })).violations
                  .flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html} ${node.failureSummary}`)).join('\n')
                """
            );
            Assert.True(violations.Length == 0, $"{scheme}: {violations}");
        }

        var fits = await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth");
        if (!fits)
        {
            var culprits = await Page.EvaluateAsync<string>(
                """
                [...document.querySelectorAll('body *')]
                  .filter(element => element.getBoundingClientRect().right > innerWidth)
                  .map(element => element.cloneNode().outerHTML).join('\n')
                """
            );
            Assert.Fail($"The page is wider than the phone:\n{culprits}");
        }
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
