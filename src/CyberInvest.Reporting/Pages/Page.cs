using System.Security.Cryptography;
using System.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// A whole page in one file: its styles, the chart library and its scripts are all inline.
/// </summary>
/// <param name="Title">Its title.</param>
/// <param name="Style">The name of its own style sheet, which follows the shared one.</param>
/// <param name="Scripts">The names of its own scripts, which run after the shared ones.</param>
internal sealed record Page(string Title, string Style, IReadOnlyList<string> Scripts)
{
    private static readonly string[] SharedScripts =
    [
        "echarts.min.js",
        "dom.js",
        "format.js",
        "chart-tooltips.js",
        "chart-areas.js",
        "chart-options.js",
        "charts.js",
    ];

    /// <summary>
    /// Whether it may ask the server that sent it for data. No page may reach anything else.
    /// </summary>
    public bool MayCallServer { get; init; }

    public string Render(Html body)
    {
        var scripts = SharedScripts.Concat(Scripts).Select(Asset).ToList();
        var scriptTags = scripts.Select(script => Html.Trusted($"<script>{script}</script>"));
        var securityPolicy = Html.Trusted(ContentSecurityPolicy(scripts));
        var styles = Html.Trusted(Asset("page.css") + Asset(Style));
        var page = Html.Of(
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{securityPolicy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Title}</title>
            <link rel="icon" href="data:,">
            <style>{styles}</style>
            </head>
            <body>
            {body}
            {scriptTags}
            </body>
            </html>

            """
        );
        return page.ToString();
    }

    /// <summary>
    /// A built-in file, with the line ends that a browser gives a script before it checks the hash.
    /// </summary>
    public static string Asset(string name)
    {
        var stream = typeof(Page).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not built in.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    // Scripts are allowed by their hashes, so even markup that slipped through could run nothing.
    // ECharts needs inline styles.
    private string ContentSecurityPolicy(IEnumerable<string> scripts)
    {
        List<string> directives =
        [
            "default-src 'none'",
            $"script-src {string.Join(' ', scripts.Select(HashSource))}",
            "style-src 'unsafe-inline'",
            "img-src data:",
            "base-uri 'none'",
            "form-action 'none'",
        ];
        if (MayCallServer)
        {
            directives.Add("connect-src 'self'");
        }

        return string.Join("; ", directives);
    }

    private static string HashSource(string script)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(script));
        return $"'sha256-{Convert.ToBase64String(hash)}'";
    }
}
