namespace EdgeEmo.Browser.Tests;

/// <summary>The system's Chromium, started once for all tests, which run one after another.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : ICollectionFixture<Chromium.Shared>
{
    public sealed class Shared : IAsyncDisposable
    {
        private IPlaywright? _playwright;
        private IBrowser? _browser;

        /// <summary>Opens an address at the size of a phone.</summary>
        internal async Task<Phone> OpenAsync(string url)
        {
            var program = Prerequisite.Program("chromium");
            _playwright ??= await Playwright.CreateAsync();
            _browser ??= await _playwright.Chromium.LaunchAsync(
                new() { ExecutablePath = program, Args = ["--disable-gpu"] }
            );
            SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
            var phone = new Phone(
                await _browser.NewPageAsync(
                    new()
                    {
                        ViewportSize = new() { Width = 360, Height = 740 },
                    }
                ),
                url
            );
            await phone.Page.GotoAsync(url);
            return phone;
        }

        public async ValueTask DisposeAsync()
        {
            await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
            _playwright?.Dispose();
        }
    }
}
