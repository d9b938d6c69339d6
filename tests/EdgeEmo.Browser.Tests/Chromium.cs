namespace EdgeEmo.Browser.Tests;

/// <summary>The system's Chromium, started once for all tests, which run one after another.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : ICollectionFixture<Chromium.Shared>
{
    /// <summary>A name for loopback that the browser does not take for secure, as on a phone.</summary>
    public const string PlainHost = "edgeemo.test";

    public sealed class Shared : IAsyncDisposable
    {
        // The daemon's clock stands still while a test looks at the page. On the real clock, a toast would vanish
        // meanwhile, and the page would take the silence for a lost link.
        private const string HoldLongTimeouts = """
            const realSetTimeout = window.setTimeout;
            window.setTimeout = (run, ms, ...rest) => (ms >= 4000 ? 0 : realSetTimeout(run, ms, ...rest));
            """;

        // With no graphics card, sixty frames a second would take a whole core.
        private const string DrawFewFrames = """
            window.requestAnimationFrame = draw => setTimeout(() => draw(performance.now()), 200);
            window.cancelAnimationFrame = frame => clearTimeout(frame);
            """;

        // A machine without voices says nothing, so the words are noted instead.
        private const string NoteSpeech = """
            window.spoken = [];
            speechSynthesis.getVoices = () => [];
            speechSynthesis.speak = ({ text }) => text && spoken.push(text);
            """;

        private IPlaywright? _playwright;
        private IBrowser? _browser;
        private IBrowserContext? _window;

        /// <summary>Opens a daemon's page at the size of a phone, and waits until it follows the daemon.</summary>
        /// <param name="suffix">What follows the page's address, such as <c>#live</c>.</param>
        /// <param name="overPlainHttp">Under <see cref="PlainHost"/>, which the daemon must answer to.</param>
        internal async Task<Phone> OpenAsync(DaemonRig daemon, string suffix = "", bool overPlainHttp = false)
        {
            var url = overPlainHttp ? $"http://{PlainHost}:{daemon.Page.Port}/" : daemon.Page.Url;
            _window ??= await OpenWindowAsync();
            var page = await _window.NewPageAsync();
            var phone = new Phone(page, url);
            await phone.UntilAnsweredAsync("events", () => page.GotoAsync(url + suffix));
            return phone;
        }

        public async ValueTask DisposeAsync()
        {
            if (_browser is not null)
            {
                await _browser.DisposeAsync();
            }

            _playwright?.Dispose();
        }

        /// <summary>A tab costs far less than a window. Each test's port keeps its storage apart.</summary>
        private async Task<IBrowserContext> OpenWindowAsync()
        {
            var program = Prerequisite.Program("chromium");
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = program,
                    Args = ["--disable-gpu", $"--host-resolver-rules=MAP {PlainHost} 127.0.0.1"],
                }
            );
            SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
            var size = new ViewportSize { Width = 360, Height = 740 };
            var window = await _browser.NewContextAsync(new() { ViewportSize = size });
            await window.AddInitScriptAsync(HoldLongTimeouts);
            await window.AddInitScriptAsync(DrawFewFrames);
            await window.AddInitScriptAsync(NoteSpeech);

            // An empty tab keeps the window open between tests.
            await window.NewPageAsync();
            return window;
        }
    }
}
