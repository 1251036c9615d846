using Microsoft.Playwright;

namespace CyberInvest.Tests.Support;

/// <summary>One browser for all the tests of pages, started by the first that needs it.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : ICollectionFixture<Chromium>, IAsyncDisposable
{
    private static readonly string[] Offline =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private IPlaywright? _driver;
    private IBrowser? _browser;

    internal async Task<Visit> Open(string url, string? token = null)
    {
        var program = Paths.Program("chromium");
        _driver ??= await Playwright.CreateAsync();
        _browser ??= await _driver.Chromium.LaunchAsync(
            new BrowserTypeLaunchOptions
            {
                ExecutablePath = program,
                Args = Offline,
                Timeout = Visit.Patience,
            }
        );
        var options = new BrowserNewPageOptions
        {
            ViewportSize = new ViewportSize { Width = 1100, Height = 900 },
        };
        if (token is not null)
        {
            options.HttpCredentials = new HttpCredentials { Username = "anyone", Password = token };
        }

        var page = await _browser.NewPageAsync(options);
        var visit = new Visit(page);
        await visit.Page.GotoAsync(url);
        return visit;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _driver?.Dispose();
    }
}
