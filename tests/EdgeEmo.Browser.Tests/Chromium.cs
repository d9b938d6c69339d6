namespace EdgeEmo.Browser.Tests;

/// <summary>The system's Chromium, started once for all tests, which run one after another.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : ICollectionFixture<Chromium.Shared>
{
    public sealed class Shared : IAsyncDisposable
    {
        // The daemon's clock stands still while a test looks at the page. On the real clock, a toast would vanish
        // meanwhile, and the page would take the silence for a lost link.
        private const string HoldLongTimeouts = """
            const realSetTimeout = window.setTimeout;
            window.setTimeout = (run, ms, ...rest) => (ms >= 4000 ? 0 : realSetTimeout(run, ms, ...rest));
            """;

        private IPlaywright? _playwright;
        private IBrowser? _browser;

        /// <summary>Opens a daemon's page at the size of a phone, and waits until it follows the daemon.</summary>
        /// <param name="suffix">What follows the page's address, such as <c>#live</c>.</param>
        internal async Task<Phone> OpenAsync(DaemonRig daemon, string suffix = "")
        {
            var program = Prerequisite.Program("chromium");
            _playwright ??= await Playwright.CreateAsync();
            _browser ??= await _playwright.Chromium.LaunchAsync(
                new() { ExecutablePath = program, Args = ["--disable-gpu"] }
            );
            SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
            var size = new ViewportSize { Width = 360, Height = 740 };
            var page = await _browser.NewPageAsync(new() { ViewportSize = size });
            await page.AddInitScriptAsync(HoldLongTimeouts);
            var phone = new Phone(page, daemon.Page.Url);
            await phone.UntilAnsweredAsync("events", () => page.GotoAsync(daemon.Page.Url + suffix));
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
    }
}
